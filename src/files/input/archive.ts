import { createRequire } from 'node:module';
import { InputError, messageOf } from '../../errors.js';
import { MAX_ARCHIVE_BYTES, MAX_ARCHIVE_FILES, MEBIBYTE } from './limits.js';
import { excerpt } from './lines.js';

/** A zip file, held in memory. Nothing is written to the disk. */
export interface Archive {
  /** Its files, without folders and without what macOS adds. */
  names: string[];
  /** Nothing if there is no such file. All that is unpacked counts against one limit. */
  unpack(name: string): Buffer | undefined;
}

export function isZip(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
}

export function openArchive(bytes: Buffer, file: string): Archive {
  const Zip: typeof import('adm-zip') = createRequire(import.meta.url)('adm-zip');
  const orDamaged = <Value>(read: () => Value): Value => {
    try {
      return read();
    } catch (error) {
      const cause = messageOf(error).replace('ADM-ZIP: ', '').slice(0, 200);
      throw new InputError(`${file}: the zip archive is damaged or cut short (${cause})`);
    }
  };
  const zip = orDamaged(() => new Zip(bytes));
  if (zip.getEntryCount() > MAX_ARCHIVE_FILES) {
    throw new InputError(`${file}: holds more than ${MAX_ARCHIVE_FILES} files, the limit for an archive`);
  }
  const entries = orDamaged(() => zip.getEntries()).filter(
    ({ isDirectory, entryName }) => !isDirectory && !/^__MACOSX\/|(?:^|\/)\.DS_Store$/.test(entryName),
  );
  const spelt = (name: string): string => name.replaceAll('\\', '/').toLowerCase();
  const byName = new Map(entries.map((entry) => [spelt(entry.entryName), entry]));
  let unpackedBytes = 0;

  function unpack(name: string): Buffer | undefined {
    const entry = byName.get(spelt(name));
    if (!entry) return undefined;
    if (entry.header.encrypted) throw new InputError(`${file}: ${excerpt(name)} is locked with a password`);
    // The library inflates no more than the size that an entry states.
    unpackedBytes += Math.max(entry.header.size, entry.header.compressedSize);
    if (unpackedBytes > MAX_ARCHIVE_BYTES) {
      throw new InputError(
        `${file}: unpacks to more than ${MAX_ARCHIVE_BYTES / MEBIBYTE} MiB, the limit for an archive`,
      );
    }
    return orDamaged(() => entry.getData());
  }

  return { names: entries.map(({ entryName }) => entryName), unpack };
}

/** The document of a KMZ file, or the one file of any other archive. */
export function mainFileOf({ names }: Archive, file: string): string {
  const maps = names.filter((name) => /\.kml$/i.test(name));
  const candidates = maps.length > 0 ? maps : names;
  const main = candidates.length === 1 ? candidates[0] : maps.find((name) => /^doc\.kml$/i.test(name));
  if (main !== undefined) return main;
  const some = candidates.slice(0, 3).map(excerpt).join(', ');
  throw new InputError(`${file}: a zip archive of ${names.length} files (${some}); unpack it, and name one of them`);
}
