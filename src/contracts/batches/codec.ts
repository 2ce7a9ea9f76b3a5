import { type FieldReader, FieldWriter } from './fields.js';

/** Items that travel together as one flat series of their fields, which is much quicker than an array of maps. */
export class Codec<Item> {
  constructor(
    readonly write: (item: Item, fields: FieldWriter) => void,
    private readonly read: (fields: FieldReader) => Item,
  ) {}

  unpack(batch: FieldReader): Item[] {
    const items = [this.read(batch)];
    while (!batch.isAtEnd) items.push(this.read(batch));
    return items;
  }
}

export class Outbox<Item> {
  private readonly fields = new FieldWriter();

  constructor(private readonly codec: Codec<Item>) {}

  add(item: Item): void {
    this.codec.write(item, this.fields);
  }

  /** Undefined if it is empty. */
  flush(): FieldReader | undefined {
    return this.fields.finish();
  }
}
