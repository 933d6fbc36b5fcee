const BUCKETS = 1024;
const SAMPLE_SIZE = 64;

/** Links the values of each bucket into a chain, and counts them. The end buckets also take whatever lies beyond. */
function fillBuckets(
  values: Float64Array,
  from: number,
  scale: number,
  counts: Int32Array,
  lastInBucket: Int32Array,
  previousInBucket: Int32Array,
): void {
  for (let i = 0; i < values.length; i++) {
    const bucket = Math.max(0, Math.min(BUCKETS - 1, (values[i] - from) * scale)) | 0;
    previousInBucket[i] = lastInBucket[bucket];
    lastInBucket[bucket] = i;
    counts[bucket]++;
  }
}

/** Returns a function that gives the value of a rank, from 0. Only the buckets that are asked about get sorted. */
export function orderStatistics(values: Float64Array): (rank: number) => number {
  // A small sample says roughly where the values lie, and the buckets cover twice its range.
  const sample = new Float64Array(SAMPLE_SIZE)
    .map((_, k) => values[Math.floor((k * values.length) / SAMPLE_SIZE)])
    .sort();
  const span = sample[SAMPLE_SIZE - 1] - sample[0];
  const counts = new Int32Array(BUCKETS);
  const lastInBucket = new Int32Array(BUCKETS);
  const previousInBucket = new Int32Array(values.length);
  fillBuckets(
    values,
    sample[0] - span / 2,
    span > 0 ? BUCKETS / (2 * span) : 0,
    counts,
    lastInBucket,
    previousInBucket,
  );
  const sorted = new Map<number, Float64Array>();
  return (rank) => {
    let bucket = 0;
    while (bucket < BUCKETS - 1 && rank >= counts[bucket]) rank -= counts[bucket++];
    let members = sorted.get(bucket);
    if (!members) {
      members = new Float64Array(counts[bucket]);
      for (let k = 0, i = lastInBucket[bucket]; k < members.length; k++, i = previousInBucket[i])
        members[k] = values[i];
      sorted.set(bucket, members.sort());
    }
    return members[rank];
  };
}
