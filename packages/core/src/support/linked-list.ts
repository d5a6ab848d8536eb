export interface Linked<Node> {
  previous: Node | undefined;
  next: Node | undefined;
}

/** A list whose nodes carry their own links, so that any of them leaves in constant time. */
export class LinkedList<Node extends Linked<Node>> {
  first: Node | undefined = undefined;
  last: Node | undefined = undefined;
  size = 0;

  append(node: Node): void {
    this.insertAfter(this.last, node);
  }

  /** With no `previous`, the node goes to the front. */
  insertAfter(previous: Node | undefined, node: Node): void {
    const next = previous === undefined ? this.first : previous.next;
    node.previous = previous;
    node.next = next;
    if (previous === undefined) this.first = node;
    else previous.next = node;
    if (next === undefined) this.last = node;
    else next.previous = node;
    this.size++;
  }

  remove(node: Node): void {
    const { previous, next } = node;
    if (previous === undefined) this.first = next;
    else previous.next = next;
    if (next === undefined) this.last = previous;
    else next.previous = previous;
    node.previous = node.next = undefined;
    this.size--;
  }
}
