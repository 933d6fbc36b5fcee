/** The numbers at `index` and after it. */
export function pairAt(values: Float64Array, index: int): v128 {
  return v128.load(changetype<usize>(values) + (index << 3));
}

export function setPair(values: Float64Array, index: int, pair: v128): void {
  v128.store(changetype<usize>(values) + (index << 3), pair);
}
