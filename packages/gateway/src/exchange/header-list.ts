/** Header lines in their order and spelling. Names are compared without case. */
export class HeaderList implements Iterable<[name: string, value: string]> {
  /** @param lines Names and values in turn, as in Node's `rawHeaders`. */
  constructor(readonly lines: string[] = []) {}

  /** The first value. */
  get(name: string): string | undefined {
    const index = this.find(name.toLowerCase(), 0);
    return index < 0 ? undefined : this.lines[index + 1];
  }

  /** One value for each line. */
  getAll(name: string): string[] {
    const wanted = name.toLowerCase();
    const values: string[] = [];
    for (let index = this.find(wanted, 0); index >= 0; index = this.find(wanted, index + 2)) {
      values.push(this.lines[index + 1]!);
    }
    return values;
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  append(name: string, value: string): void {
    this.lines.push(name, value);
  }

  /** Replaces every line of that name. */
  set(name: string, value: string | readonly string[]): void {
    this.delete(name);
    if (typeof value === 'string') this.append(name, value);
    else for (const each of value) this.append(name, each);
  }

  delete(name: string): void {
    const wanted = name.toLowerCase();
    for (let index = this.find(wanted, 0); index >= 0; index = this.find(wanted, index)) {
      this.lines.splice(index, 2);
    }
  }

  copy(): HeaderList {
    return new HeaderList(this.lines.slice());
  }

  *[Symbol.iterator](): Iterator<[name: string, value: string]> {
    const { lines } = this;
    for (let index = 0; index < lines.length; index += 2) yield [lines[index]!, lines[index + 1]!];
  }

  private find(lowerCaseName: string, from: number): number {
    const { lines } = this;
    for (let index = from; index < lines.length; index += 2) {
      const name = lines[index]!;
      if (name.length === lowerCaseName.length && name.toLowerCase() === lowerCaseName) return index;
    }
    return -1;
  }
}
