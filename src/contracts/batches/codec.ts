import { FieldReader, FieldWriter, type PackedFields } from './fields.js';

/** Items that travel together as one flat series of their fields, which is much quicker than an array of maps. */
export class Codec<Item> {
  constructor(
    readonly write: (item: Item, fields: FieldWriter) => void,
    private readonly read: (fields: FieldReader) => Item,
  ) {}

  unpack(batch: PackedFields): Item[] {
    const fields = new FieldReader(batch);
    const items = [this.read(fields)];
    while (!fields.isAtEnd) items.push(this.read(fields));
    return items;
  }
}

export class Outbox<Item> {
  private readonly fields = new FieldWriter();

  constructor(private readonly codec: Codec<Item>) {}

  add(item: Item): void {
    this.codec.write(item, this.fields);
  }

  /** Undefined if it is empty. The bytes last until another batch is packed. */
  flush(): PackedFields | undefined {
    return this.fields.finish();
  }
}
