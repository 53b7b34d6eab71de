# Shared by the scripts that run Canbench under Wine, which set $checkout first. Needs Debian's wine and wine64.
# WINDOWS_JDK names a JDK 17 for Windows, or a conda environment with one. Without it, micromamba fetches conda-forge's.

export WINEPREFIX="${WINEPREFIX:-$checkout/.build/wine/prefix}" WINEDEBUG="${WINEDEBUG:--all}"
# Else Wine offers to download .NET and a browser, and adds entries to the desktop's menu.
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='

require_tool() {
  command -v "$1" >/dev/null || { echo "$1 is missing. $2" >&2 && exit 2; }
}

# Makes the prefix if there is none, and sets $windows_jdk to the folder that has bin/java.exe.
prepare_wine() {
  require_tool wine "Install Debian's wine and wine64."
  windows_jdk=${WINDOWS_JDK:-$checkout/.build/wine/jdk}
  if [ -z "${WINDOWS_JDK:-}" ] && [ ! -d "$windows_jdk/Library/lib/jvm" ]; then
    require_tool micromamba "Install it, or name a JDK 17 for Windows in WINDOWS_JDK."
    # Its dependencies are the C runtime, which Wine has.
    micromamba create -y -q -p "$windows_jdk" --platform win-64 --no-deps --override-channels -c conda-forge 'openjdk=17'
  fi
  [ ! -d "$windows_jdk/Library/lib/jvm" ] || windows_jdk=$windows_jdk/Library/lib/jvm
  [ -f "$windows_jdk/bin/java.exe" ] || { echo "There is no bin/java.exe in $windows_jdk." >&2 && exit 2; }
  windows_jdk=$(CDPATH='' cd "$windows_jdk" && pwd)
  if [ ! -f "$WINEPREFIX/system.reg" ]; then
    mkdir -p "$WINEPREFIX"
    wine wineboot --init >/dev/null 2>&1
    # A new prefix acts as Windows 7, on which the workbench refuses to start.
    wine winecfg -v win10 >/dev/null 2>&1
  fi
}

# An absolute path as Windows programs see it.
windows_path() {
  printf 'Z:%s\n' "$1" | tr / '\\'
}

windows_java() {
  wine "$windows_jdk/bin/java.exe" "$@"
}
