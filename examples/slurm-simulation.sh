#!/usr/bin/env bash
# Runs one simulation study as a Slurm job array, and merges the shards when all have succeeded.
#
#   bash slurm-simulation.sh SHARDS FOLDER --dgp 1 --rho-weeks 30 --k1 5 --reps 10000
#
# The result is FOLDER/result.json, and the nodes must all see FOLDER. BASE_HTA names the program if it is not on the
# path; Slurm's own variables, such as SBATCH_PARTITION and SBATCH_TIMELIMIT, apply as usual. Shards that are already in
# FOLDER are kept, so after a failure the same command runs only the missing ones.
set -euo pipefail

if [[ $# -lt 3 || ! $1 =~ ^[1-9][0-9]*$ ]]; then
  echo "Usage: $0 SHARDS FOLDER FLAGS-OF-SIMULATE..." >&2
  exit 2
fi
export SHARDS=$1 FOLDER=$2 BASE_HTA=${BASE_HTA:-base-hta}
shift 2
mkdir -p "$FOLDER"

# Kept shards of another study would merge without complaint, and pass for this one.
if [[ -e $FOLDER/command && $(< "$FOLDER/command") != "$SHARDS $*" ]]; then
  echo "$FOLDER holds another study ($(< "$FOLDER/command")). Name a new folder." >&2
  exit 2
fi
echo "$SHARDS $*" > "$FOLDER/command"

cat > "$FOLDER/shard.sh" <<'JOB'
#!/usr/bin/env bash
set -euo pipefail
out="$FOLDER/shard-$SLURM_ARRAY_TASK_ID.json"
[[ -e $out ]] ||
  "$BASE_HTA" simulate "$@" --shard "$SLURM_ARRAY_TASK_ID/$SHARDS" --out "$out" --workers "${SLURM_CPUS_PER_TASK:-1}"
JOB

array=$(sbatch --parsable --job-name base-hta --array "1-$SHARDS" --cpus-per-task "${CPUS:-1}" \
  --output "$FOLDER/shard-%a.log" "$FOLDER/shard.sh" "$@")

sbatch --job-name base-hta-merge --dependency "afterok:${array%%;*}" --kill-on-invalid-dep yes \
  --output "$FOLDER/merge.log" --wrap '"$BASE_HTA" merge "$FOLDER"/shard-*.json --json > "$FOLDER/result.json"'
