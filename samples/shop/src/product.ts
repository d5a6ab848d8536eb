export interface Product {
  id: number;
  name: string;
  /** In euros. */
  price: number;
}
