#!/usr/bin/env bash
# plugin/build.sh [ENGINE VERSION [RANGE]]   writes dist/bokhap-ENGINE-VERSION.zip; without arguments, for every engine
# plugin/build.sh test [MAVEN OPTION...]   runs the Java tests on Lucene 9 and on Lucene 10
set -euo pipefail
cd "$(dirname "$0")"

ENGINES=("elasticsearch 8.19.21" "opensearch 3.6.0" "opensearch 2.19.6" "elasticsearch 9.5.3")
TESTED=("elasticsearch 8.19.21 9.12.2" "opensearch 3.6.0 10.4.0")

fail() {
    echo "plugin/build.sh: $*" >&2
    exit 2
}

# Prints the oldest installed JDK that is at least Java $1.
find_jdk() {
    local home major on_path
    on_path=$(command -v javac) && on_path=$(dirname "$(dirname "$(readlink -f "$on_path")")")
    for home in "${JAVA_HOME:-}" "$on_path" /usr/lib/jvm/* /Library/Java/JavaVirtualMachines/*/Contents/Home \
        "${HOME:-}"/.sdkman/candidates/java/*; do
        [[ -x $home/bin/javac && -f $home/release ]] || continue
        major=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$home/release")
        if ((${major:-0} >= $1)); then echo "$major $home"; fi
    done | sort -n | sed -n '1s/^[0-9]* //p'
}

# maven ENGINE VERSION ARGUMENT...
maven() {
    local engine=$1 version=$2 java lucene jdk
    shift 2
    case "$engine ${version%%.*}" in
        "elasticsearch 8" | "opensearch 2") java=17 lucene=9 ;;
        "elasticsearch 9" | "opensearch 3") java=21 lucene=10 ;;
        *) fail "cannot build for $engine $version: only for elasticsearch 8 and 9, and opensearch 2 and 3" ;;
    esac
    command -v mvn >/dev/null || fail "the plugin is built with Maven, and mvn is not on PATH"
    jdk=$(find_jdk "$java")
    [[ -n $jdk ]] || fail "$engine $version needs JDK $java or later, and none was found: install one or set JAVA_HOME"
    JAVA_HOME=$jdk MAVEN_OPTS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC ${MAVEN_OPTS:-}" mvn -B -ntp -Dstyle.color=never \
        -Dengine="$engine" -Dengine.version="$version" -Dengine.major="${version%%.*}" \
        -Dlucene.major="$lucene" -Dmaven.compiler.release="$java" "$@"
}

sources_checksum() {
    find build.sh pom.xml packaging src -type f ! -path 'src/test/*' -exec cksum {} + | LC_ALL=C sort | cksum
}

# Two builds at once would share a target folder.
lock() {
    mkdir -p target
    exec 9>"target/$1-$2.lock"
    if command -v flock >/dev/null; then flock 9; fi
}

# Prints the descriptor's line on which versions take the zip. Only OpenSearch reads a range, from 2.13 on.
fit() {
    local major minor range=${3:-}
    IFS=. read -r major minor _ <<<"$2"
    if [[ $1 == opensearch ]] && ((major > 2 || minor >= 13)); then
        range=${range:-"~$major.$minor.0"}
        [[ $range =~ ^[=~^][0-9]+\.[0-9]+\.[0-9]+$ ]] || fail "a range is =, ~ or ^ and a version, as in: ^3.6.0"
        echo "dependencies={ opensearch: \"$range\" }"
    else
        [[ -z $range ]] || fail "$1 $2 takes only a plugin built for its exact version, so give no range"
        echo "$1.version=$2"
    fi
}

build() {
    [[ $1 =~ ^[a-z]+$ && $2 =~ ^[0-9]+\.[0-9]+\.[0-9]+$ ]] || fail "give an engine and its exact version, as in: opensearch 3.6.0"
    local target=target/$1-$2 zip=../dist/bokhap-$1-$2.zip versions checksum output status
    versions=$(fit "$@")
    checksum="$(sources_checksum) $versions"
    is_current() { [[ -f $zip && -f $target/checksum && $(<"$target/checksum") == "$checksum" ]]; }
    # Asked again after the wait, during which another build may have made it.
    if ! is_current && lock "$1" "$2" && ! is_current; then
        rm -rf "$target"
        output=$(maven "$1" "$2" -Dengine.fit="$versions" -Dmaven.test.skip package 2>&1) || {
            status=$?
            grep -v '^\[INFO\]' <<<"$output" >&2
            exit "$status"
        }
        mkdir -p ../dist
        cp "$target/plugin.zip" "$zip.part"
        mv "$zip.part" "$zip"
        echo "$checksum" >"$target/checksum"
    fi
    echo "${zip#../}"
}

if [[ ${1:-} == test ]]; then
    for tested in "${TESTED[@]}"; do
        read -r engine version lucene <<<"$tested"
        lock "$engine" "$version"
        maven "$engine" "$version" -Dlucene.version="$lucene" "${@:2}" test
    done
elif (($# == 2 || $# == 3)); then
    build "$@"
elif (($# == 0)); then
    for each in "${ENGINES[@]}"; do
        build "${each% *}" "${each#* }"
    done
else
    fail "usage: plugin/build.sh [ENGINE VERSION [RANGE] | test]"
fi
