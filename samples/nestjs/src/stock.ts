export interface Stock {
  productId: number;
  units: number;
  source: 'warehouse' | 'snapshot';
}
