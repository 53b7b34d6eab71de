# Cuts the Java runtimes of the packages out of JDKs. Read by releng/package, after build.sh.

# What jdeps finds in the bundles, with the encodings of users' files and the debugger's agent.
modules=java.base,java.compiler,java.desktop,java.logging,java.management,java.naming,java.prefs,java.sql,java.xml
modules=$modules,jdk.charsets,jdk.jdwp.agent,jdk.management,jdk.net,jdk.unsupported,jdk.xml.dom,jdk.zipfs

java_version() {
  sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$1/release" 2>/dev/null | grep . || echo 0
}

will_need_java() {
  echo "The $1 archive will need Java 17 or newer: $2." >&2
}

fail() {
  echo "$1" >&2
  exit 2
}

# The JDK of this build, and those in the system's folder.
local_jdks() {
  own=$(readlink -f "$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java")")
  for jdk in "${own%/bin/java}" /usr/lib/jvm/*; do
    [ ! -x "$jdk/bin/jlink" ] || echo "$(java_version "$jdk") $jdk"
  done
}

# Runs the jlink of the JDK $1, into the folder $2.
link_runtime() {
  linker=$1 runtime=$2
  shift 2
  "$linker/bin/jlink" --add-modules "$modules" --strip-java-debug-attributes --no-header-files --no-man-pages \
    --output "$runtime" "$@" >&2 || return
  # Not every way of unpacking keeps links.
  cp -RL "$runtime/legal" "$runtime/copied" && rm -rf "$runtime/legal" && mv "$runtime/copied" "$runtime/legal"
}

link_linux_runtime() {
  if [ "$(uname -sm)" != 'Linux x86_64' ]; then
    will_need_java Linux 'its runtime can be made only on Linux x86_64'
    return 1
  fi
  # The newest that can be cut, since only Java 21 and later can bring a class archive along.
  if [ -n "${CANBENCH_LINUX_JDK:-}" ]; then echo "17 $CANBENCH_LINUX_JDK"; else local_jdks | sort -rn; fi | {
    while read -r version jdk; do
      rm -rf "$1"
      if [ "$version" -ge 17 ] && link_runtime "$jdk" "$1" && "$1/bin/java" -Xshare:dump >/dev/null; then
        echo "The Linux archive brings Java $(java_version "$1") from $jdk." >&2
        exit 0
      fi
    done
    exit 1
  } && return
  [ -z "${CANBENCH_LINUX_JDK:-}" ] || fail "No runtime can be made from CANBENCH_LINUX_JDK, which is $CANBENCH_LINUX_JDK."
  rm -rf "$1"
  will_need_java Linux 'no JDK here has a jlink that works'
  return 1
}

# Prints the folder of a JDK for Windows, or nothing.
windows_jdk() {
  if [ -n "${CANBENCH_WINDOWS_JDK:-}" ]; then
    echo "$CANBENCH_WINDOWS_JDK"
    return
  fi
  version=$(local_jdks | sed -n '1s/ .*//p')
  fetched=${XDG_CACHE_HOME:-$HOME/.cache}/canbench/windows-jdk-$version
  if [ ! -d "$fetched/Library/lib/jvm/jmods" ] && command -v micromamba >/dev/null 2>&1; then
    rm -rf "$fetched"
    micromamba create -y -q -p "$fetched" --platform win-64 --override-channels -c conda-forge \
      "openjdk=$version" >&2 || rm -rf "$fetched"
  fi
  [ ! -d "$fetched/Library/lib/jvm/jmods" ] || echo "$fetched/Library/lib/jvm"
}

link_windows_runtime() {
  windows=$(windows_jdk)
  if [ -z "$windows" ]; then
    will_need_java Windows 'micromamba brought no JDK for Windows, and CANBENCH_WINDOWS_JDK names none'
    return 1
  fi
  grep -qs '^OS_NAME="Windows"' "$windows/release" && [ -d "$windows/jmods" ] ||
    fail "$windows is no JDK for Windows with a folder jmods."
  version=$(java_version "$windows")
  jdk=$(local_jdks | sed -n "s/^$version //p" | head -n 1)
  [ -n "$jdk" ] || fail "$windows is Java $version, and only a JDK $version for this system can cut it down."
  link_runtime "$jdk" "$1" --module-path "$windows/jmods" || fail "No runtime can be made from $windows."
  echo "The Windows archive brings Java $version from $windows." >&2
}
