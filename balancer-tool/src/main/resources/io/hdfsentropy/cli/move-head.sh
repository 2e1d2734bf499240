#!/usr/bin/env bash
# Copies each list to its owner, compares the copies, and only then deletes the originals. Nothing
# may write to these paths meanwhile. After a failure, delete the copy of each path of the last list
# that is still in its old place, and make new lists.
set -euo pipefail
cd "$(dirname "$0")"
status=0

# make_directory GLOB_ESCAPED_URI USER:GROUP MODE
make_directory() {
  hdfs dfs -mkdir -p "$1"
  hdfs dfs -chmod "$3" "$1"
  hdfs dfs -chown "$2" "$1"
}

# move LIST TARGET
move() {
  if hdfs entropy router move-step prepare "$PWD/$1" "$2"; then
    # Without -direct, a file is written in TARGET first, and takes the redundancy of that directory.
    hadoop distcp -direct -pbcrugptax -f "file://$PWD/$1.ready" "$2"
    hdfs entropy router move-step finish "$PWD/$1.ready" "$2"
  else
    status=1
  fi
}

