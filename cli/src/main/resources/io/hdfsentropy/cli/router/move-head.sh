#!/usr/bin/env bash
# Copies each list to its owner, compares the copies, and only then deletes the originals. Nothing
# may write to these paths meanwhile. A failure stops the script, and deletes the copies that have
# not yet replaced their originals. Make new lists to go on.
set -euo pipefail
cd "$(dirname "$0")"
status=0
staging=.hdfs-entropy-staging-$$-$RANDOM
staged_in=

clean_up() {
  if [[ -n $staged_in ]]; then
    hdfs entropy router move-step clean none "$staged_in" "$staging"
    staged_in=
  fi
}
trap clean_up EXIT

# DistCp's job outlives its client, and would make the directory anew, for all to read.
stop() {
  [[ -z $staged_in ]] || echo "Stop DistCp's job if it still runs, and then delete $staged_in$staging" >&2
  staged_in=
  exit 1
}
trap stop INT TERM HUP

# mirror ORIGINAL_DIRECTORY NEW_DIRECTORY
mirror() {
  hdfs entropy router move-step mirror "$1" "$2"
}

# move LIST TARGET_WITH_SLASH
move() {
  staged_in=$2
  if hdfs entropy router move-step prepare "$PWD/$1" "$2" "$staging"; then
    # Without -direct, a file is written at the top first, and takes the redundancy it finds there.
    hadoop distcp -direct -pbcrugptax -f "file://$PWD/$1.ready" "$2$staging/"
    hdfs entropy router move-step finish "$PWD/$1.ready" "$2" "$staging"
    cmp -s "$1" "$1.ready" || status=1
  else
    status=1
  fi
  clean_up
}

