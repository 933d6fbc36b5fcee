/** A whole number. A kernel holds it in 32 bits; see docs/kernels.md. */
type int = number;

// What AssemblyScript builds in, as far as the `.wasm.ts` files use it.
type usize = number;
type u64 = number;
declare function i32(value: number): int;
declare function reinterpret<Target>(value: number): Target;
declare function changetype<Target>(value: unknown): Target;

/** Two numbers that are worked on at once. */
type v128 = { readonly lanes: 2 };
declare const v128: {
  load(address: usize, offset?: int): v128;
  store(address: usize, value: v128, offset?: int): void;
};
declare const f64x2: {
  (first: number, second: number): v128;
  splat(value: number): v128;
  extract_lane(pair: v128, lane: int): number;
  add(a: v128, b: v128): v128;
  sub(a: v128, b: v128): v128;
  mul(a: v128, b: v128): v128;
};
