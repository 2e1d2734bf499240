#!/usr/bin/env bash
# Copies each list to its owner, compares the copies, and only then deletes the originals. Nothing
# may write to these paths meanwhile. After a failure, delete the directory .hdfs-entropy-staging-*
# in the target of the list that failed, and make new lists.
set -euo pipefail
cd "$(dirname "$0")"
status=0

# make_directory GLOB_ESCAPED_URI USER:GROUP MODE
make_directory() {
  hdfs dfs -mkdir -p "$1"
  hdfs dfs -chmod "$3" "$1"
  hdfs dfs -chown "$2" "$1"
}

# move LIST TARGET_WITH_SLASH
move() {
  local staging=.hdfs-entropy-staging-$$-$RANDOM
  if hdfs entropy router move-step prepare "$PWD/$1" "$2" "$staging"; then
    # Without -direct, a file is written at the top first, and takes the redundancy it finds there.
    hadoop distcp -direct -pbcrugptax -f "file://$PWD/$1.ready" "$2$staging/"
    hdfs entropy router move-step finish "$PWD/$1.ready" "$2" "$staging"
    cmp -s "$1" "$1.ready" || status=1
  else
    status=1
  fi
}

