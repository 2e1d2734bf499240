# shellcheck shell=bash
# Sourced by the scripts beside it.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
mkdir -p target
libraries=testbed/target/classpath.txt

# Builds the jar, the testbed and the simulator unless they are newer than every source file.
build_if_needed() {
  local stamp=dist/target/hdfs-entropy.jar
  if [[ -f $stamp && -f testbed/target/classpath.txt && -f simulator/target/classpath.txt ]] &&
    [[ -z $(find pom.xml ./*/pom.xml ./*/src/main -newer "$stamp" -print -quit) ]]; then
    return
  fi
  build
}

# Has run_testbed use the jar, as it is built, on another release of Hadoop.
use_hadoop_release() {
  if [[ ! $1 =~ ^[0-9]{1,3}(\.[0-9]{1,3}){2}$ ]]; then
    echo "--hadoop takes a release such as 3.3.6." >&2
    exit 2
  fi
  libraries=integration-tests/target/classpath-$1.txt
  build dependency:build-classpath -Pother-release -Dhadoop.version="$1" \
    -Dmdep.outputFile="target/classpath-$1.txt"
  # The scenario "router" needs a jar that the integration tests lack.
  echo -n ":$(tr : '\n' <testbed/target/classpath.txt | grep /hadoop-hdfs-rbf-)" >>"$libraries"
}

# build [MAVEN_ARG...]
build() {
  if ! command -v mvn >/dev/null; then
    echo "This needs JDK 17 and Maven, and mvn is not on the PATH." >&2
    exit 1
  fi
  echo "Building (the output is in target/build.log) ..."
  if ! mvn -B -ntp -Dmaven.test.skip package "$@" >target/build.log 2>&1; then
    tail -n 30 target/build.log >&2
    exit 1
  fi
}

# run_testbed LOG MAIN_CLASS [ARG...]: runs the class with the built jar, keeping Hadoop's output in
# LOG. However it ends, the clusters stop and their files are removed.
run_testbed() {
  local log=$1 status=0
  shift
  scratch=$(mktemp -d "${TMPDIR:-/tmp}/hdfs-entropy.XXXXXX")
  java_pid=
  trap clean_up EXIT
  trap 'exit 130' INT
  trap 'exit 143' TERM HUP
  "${JAVA_HOME:+$JAVA_HOME/bin/}java" -Xmx5g -Djava.io.tmpdir="$scratch" \
    -Dtest.build.data="$scratch" -Dhadoop.log.dir="$scratch" \
    --add-opens java.base/java.lang=ALL-UNNAMED \
    -cp "testbed/target/classes:dist/target/hdfs-entropy.jar:$(cat "$libraries")" \
    "$@" 2>"$log" &
  java_pid=$!
  wait "$java_pid" || status=$?
  java_pid=
  # Status 2 is a mistake in the arguments, which has been explained already.
  if ((status != 0 && status != 2)); then
    echo "Failed; the end of $log:" >&2
    tail -n 20 "$log" >&2
  fi
  return "$status"
}

clean_up() {
  if [[ -n $java_pid ]]; then
    # The clusters hold nothing worth an orderly shutdown.
    kill -KILL "$java_pid" 2>/dev/null || true
    wait "$java_pid" 2>/dev/null || true
  fi
  rm -rf "$scratch"
}

# run_simulator CLASS RUNS: the heap figures need a collector that leaves no garbage behind.
run_simulator() {
  "${JAVA_HOME:+$JAVA_HOME/bin/}java" -Xms2g -Xmx2g -XX:+UseSerialGC -XX:MarkSweepDeadRatio=0 \
    -cp "simulator/target/classes:$(cat simulator/target/classpath.txt)" \
    "io.hdfsentropy.simulator.$1" "$2"
}
