import { Packr, RESET_BUFFER_MODE } from 'msgpackr';

export type NextField = <Field>() => Field;

const packr = new Packr({ useRecords: false, copyBuffers: true });

/** Items that travel together as one flat msgpack array of their fields, which is much quicker than an array of maps. */
export class Codec<Item> {
  private fields: unknown[] = [];
  private position = 0;

  constructor(
    readonly write: (item: Item, fields: unknown[]) => void,
    private readonly read: (next: NextField) => Item,
  ) {}

  unpack(batch: Uint8Array): Item[] {
    const items: Item[] = [];
    this.fields = packr.unpack(batch);
    for (this.position = 0; this.position < this.fields.length; ) items.push(this.read(this.next));
    return items;
  }

  private readonly next = <Field>(): Field => this.fields[this.position++] as Field;
}

export class Outbox<Item> {
  private fields: unknown[] = [];

  constructor(private readonly codec: Codec<Item>) {}

  add(item: Item): void {
    this.codec.write(item, this.fields);
  }

  /** Undefined if it is empty. The bytes last until anything else is packed. */
  flush(): Uint8Array | undefined {
    const { fields } = this;
    if (fields.length === 0) return undefined;
    this.fields = [];
    return packr.pack(fields, RESET_BUFFER_MODE);
  }
}
