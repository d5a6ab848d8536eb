/** The names of a command or collapser. */
export class Identity {
  readonly key: string;
  /** A key that the user sets is shared by whatever is given it; a method's name is not. */
  readonly isShared: boolean;
  /** `Class.method` or the key: what messages call it. */
  readonly label: string;
  /** What configuration and cache removal may call it, the most specific first. */
  readonly names: readonly string[];

  constructor(
    name: string,
    readonly className: string | undefined,
    explicitKey: string | undefined,
  ) {
    this.key = explicitKey ?? name;
    this.isShared = explicitKey !== undefined;
    this.label = this.isShared || className === undefined ? this.key : `${className}.${name}`;
    this.names = this.label === this.key ? [this.key] : [this.label, this.key];
  }
}
