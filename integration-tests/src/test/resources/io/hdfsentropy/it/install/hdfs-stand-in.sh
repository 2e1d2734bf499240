#!/usr/bin/env bash
# A stand-in for Hadoop's bin/hdfs, which is in none of its Maven jars. It keeps the rules that the
# install page relies on: the class path, shell profiles, hdfs_subcommand_NAME and --daemon.
# A daemon is killed once the process OWNER_PID has ended, so that none outlives a killed test.

# shellcheck disable=SC2034
HADOOP_SHELL_EXECNAME=hdfs

hadoop_add_subcommand() {
  (($# == 3)) || fail "hadoop_add_subcommand takes a name, a type and a text"
}

fail() {
  echo "hdfs: $1" >&2
  exit 1
}

# Where nothing reaps orphans, as in many containers, a daemon that has ended stays a zombie.
is_running() {
  kill -0 "$1" 2>/dev/null && ! grep -qs '^State:.Z' "/proc/$1/status"
}

start_daemon() {
  local log=$HADOOP_HOME/logs/$subcommand.log pid
  [[ ! -f $pid_file ]] || fail "$subcommand is running already"
  "$@" >"$log" 2>&1 </dev/null &
  pid=$!
  echo "$pid" >"$pid_file"
  while is_running "$pid"; do
    is_running "$OWNER_PID" || kill -KILL "$pid"
    sleep 1
  done >/dev/null 2>&1 </dev/null &
}

stop_daemon() {
  local pid deadline=$((SECONDS + 10))
  [[ -f $pid_file ]] || return 0
  pid=$(<"$pid_file")
  kill "$pid" 2>/dev/null
  while is_running "$pid"; do
    ((SECONDS < deadline)) || kill -KILL "$pid"
    sleep 0.1
  done
  rm "$pid_file"
}

for profile in "$HADOOP_CONF_DIR"/shellprofile.d/*.sh; do
  # shellcheck disable=SC1090
  [[ ! -f $profile ]] || source "$profile"
done

daemon_mode=
if [[ $1 == --daemon ]]; then
  daemon_mode=$2
  shift 2
fi
subcommand=$1
shift
pid_file=$HADOOP_HOME/pids/$subcommand

if [[ $(type -t "hdfs_subcommand_$subcommand") == function ]]; then
  "hdfs_subcommand_$subcommand" "$@"
else
  case $subcommand in
    namenode) HADOOP_CLASSNAME=org.apache.hadoop.hdfs.server.namenode.NameNode ;;
    datanode) HADOOP_CLASSNAME=org.apache.hadoop.hdfs.server.datanode.DataNode ;;
    balancer) HADOOP_CLASSNAME=org.apache.hadoop.hdfs.server.balancer.Balancer ;;
    haadmin) HADOOP_CLASSNAME=org.apache.hadoop.hdfs.tools.DFSHAAdmin ;;
    dfs) HADOOP_CLASSNAME=org.apache.hadoop.fs.FsShell ;;
    fsck) HADOOP_CLASSNAME=org.apache.hadoop.hdfs.tools.DFSck ;;
    *) fail "there is no subcommand $subcommand" ;;
  esac
  [[ $HADOOP_CLASSNAME != *.server.* ]] || HADOOP_SUBCMD_SUPPORTDAEMONIZATION=true
fi

share=$HADOOP_HOME/share/hadoop
export CLASSPATH="$HADOOP_CONF_DIR:$share/common/lib/*:$share/common/*:$share/hdfs:$share/hdfs/lib/*:$share/hdfs/*"
read -ra options <<<"$HADOOP_OPTS"
java=("$JAVA_HOME/bin/java" "${options[@]}" "$HADOOP_CLASSNAME" "$@")

case $daemon_mode/$HADOOP_SUBCMD_SUPPORTDAEMONIZATION in
  /*) exec "${java[@]}" ;;
  start/true) start_daemon "${java[@]}" ;;
  stop/true) stop_daemon ;;
  *) fail "--daemon $daemon_mode does not go with $subcommand" ;;
esac
