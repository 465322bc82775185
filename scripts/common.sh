# Sourced by zhat and cluster, with $root set. Finds Java, and in a checkout builds what is missing or out of date.
# A release has lib/zhat.jar and Spark's jars in lib/spark/jars, and needs no build.

fail() {
  echo "Error: $*" >&2
  exit 1
}

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
java=$(command -v "$java") || fail "zhat needs Java 17 or later. Install it, or set JAVA_HOME."

# Java decodes arguments and file names by the locale, and glibc's "C" has no accents.
[[ $(locale charmap 2>/dev/null) != ANSI_X3.4-1968 ]] || export LC_ALL=C.UTF-8

if [[ -f $root/lib/zhat.jar ]]; then
  released=true
  cache=${XDG_CACHE_HOME:-${HOME:-${TMPDIR:-/tmp}}/.cache}/zhat
else
  released=false
  cache=$root/target/launcher
fi

# Runs a command in a subshell, while no other call of these scripts does the same.
exclusively() (
  mkdir -p "$cache" 2>/dev/null && [[ -w $cache ]] || fail "cannot write $cache"
  until ln -sn $$ "$cache/lock" 2>/dev/null; do
    if holder=$(readlink "$cache/lock") && ! kill -0 "$holder" 2>/dev/null; then
      [[ $(readlink "$cache/lock") != "$holder" ]] || rm -f "$cache/lock"
    else
      sleep 0.2
    fi
  done
  trap 'rm -f "$cache/lock"' EXIT
  "$@"
)

maven() {
  command -v mvn >/dev/null || fail "building zhat needs Maven. Install it, or use a release archive."
  if ! (cd "$root" && mvn -B -q "$@") >"$cache/build.log" 2>&1 </dev/null; then
    tail -n 40 "$cache/build.log" >&2
    fail "the build failed; all its output is in $cache/build.log"
  fi
}

is_built() {
  [[ -f $cache/zhat.jar && -f $cache/built ]] &&
    [[ -z $(find "$root/pom.xml" "$root"/{sampler-core,stan-compiler,spark-driver}/{pom.xml,src/main} \
      -newer "$cache/built" -print -quit) ]]
}

build() {
  is_built && return
  echo "Building zhat..." >&2
  touch "$cache/building"
  maven -pl spark-driver -am -Dmaven.test.skip -DskipUnitTests package
  # A copy, moved into place, so that no build changes the jar under a running zhat.
  cp "$root/spark-driver/target/zhat.jar" "$cache/zhat.jar.new"
  mv "$cache/zhat.jar.new" "$cache/zhat.jar"
  mv "$cache/building" "$cache/built"
}

# Sets $jar.
find_jar() {
  if [[ -n ${ZHAT_JAR:-} ]]; then
    jar=$ZHAT_JAR
  elif $released; then
    jar=$root/lib/zhat.jar
  else
    jar=$cache/zhat.jar
    is_built || exclusively build
  fi
}

has_spark() {
  local first=("$spark_home"/jars/spark-core_*.jar)
  [[ -f $spark_home/RELEASE && -f ${first[0]} ]]
}

link_spark() {
  has_spark && return
  echo "Fetching Spark $spark_version..." >&2
  rm -rf "$spark_home"
  mkdir -p "$spark_home/jars"
  maven -f conf/spark-jars/pom.xml -Dspark.version="$spark_version" -Dscala.version="$scala_version" \
    dependency:build-classpath -Dmdep.outputFile="$spark_home/classpath"
  local jars
  IFS=: read -ra jars <<<"$(<"$spark_home/classpath")"
  ln -s "${jars[@]}" "$spark_home/jars/"
  touch "$spark_home/RELEASE"
}

# Sets $spark_home and $scala_version for a version of Spark, by default the one that zhat is built with.
find_spark() {
  spark_version=${1:-}
  if $released; then
    spark_home=$root/lib/spark
    local core=("$spark_home"/jars/spark-core_*-${spark_version:-*}.jar)
    [[ -f ${core[0]} ]] || fail "$spark_home/jars has no Spark $spark_version"
    scala_version=2.13
    return
  fi
  : "${spark_version:=$(sed -n 's:.*<spark.version>\(.*\)</spark.version>.*:\1:p' "$root/spark-driver/pom.xml")}"
  case $spark_version in
    3.*) scala_version=2.12 ;;
    *) scala_version=2.13 ;;
  esac
  spark_home=$cache/spark-$spark_version
  has_spark || exclusively link_spark
}

# The options of every JVM. Log4j takes a URI, in which a percent sign and a space need escapes.
log_settings=${root//%/%25}/conf/log4j2.properties
jvm_options=("@$root/conf/jvm.options" "-Dlog4j2.configurationFile=file:${log_settings// /%20}")

# Copies standard input to standard error, less the JVM's notice about the Vector API, which no option turns off.
without_incubator_notice() {
  trap '' INT TERM
  local line
  while IFS= read -r line; do
    [[ $line != "WARNING: Using incubator modules"* ]] || break
    printf '%s\n' "$line" >&2
  done
  exec cat >&2
}
