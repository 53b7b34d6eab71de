# Shared by ./canbench and releng/test, which set $checkout first.

state=$checkout/.build
case $(uname) in
  Darwin) product=macosx/cocoa/aarch64/Eclipse.app/Contents/Eclipse ;;
  *) product=linux/gtk/x86_64 ;;
esac
product=$checkout/releng/product/target/products/canbench/$product

# Names and contents, not times: a switch of branch or a deleted file must count too.
fingerprint() {
  (cd "$checkout" &&
    find pom.xml .mvn bundles examples features releng/codegen releng/product targetplatform \
      \( -name target -o -name src-gen -o -name generated -o -name '*.tests' -o -name '.?*' \
      -o -name canbench-results \) ! -name .mvn -prune -o -type f -exec cksum {} + | LC_ALL=C sort | cksum)
}

is_built() {
  [ -x "$product/canbench" ] && [ "$(cat "$state/fingerprint" 2>/dev/null)" = "$(fingerprint)" ]
}

lock_build() {
  mkdir -p "$state"
  waited=
  until ln -s $$ "$state/lock" 2>/dev/null; do
    if [ ! -L "$state/lock" ] && [ ! -w "$state" ]; then
      echo "Cannot build: $state is not writable." >&2
      exit 2
    elif kill -0 "$(readlink "$state/lock")" 2>/dev/null; then
      [ -n "$waited" ] || echo "Waiting for another build of Canbench to end." >&2
      waited=yes
      sleep 1
    else
      rm -f "$state/lock"
    fi
  done
}

unlock_build() {
  rm -f "$state/lock"
}

# Runs Maven with these arguments, through $on_display if set, and notes the product as built if that succeeds.
build_with() {
  rm -f "$state/fingerprint"
  sources=$(fingerprint)
  (cd "$checkout" && ${on_display:-} ./mvnw -B -ntp "$@" </dev/null) || return
  [ -f "$product/start/commands.classlist" ] || "$checkout/releng/archive-classes" "$product" "${JAVA_HOME:+$JAVA_HOME/bin/}java"
  echo "$sources" >"$state/fingerprint"
}

build_product() {
  echo "Building Canbench. The first time takes a few minutes; the log is $state/build.log" >&2
  build_with clean package -pl releng/codegen,releng/product -am 2>&1 | tee "$state/build.log" |
    while IFS= read -r line; do
      case $line in '[INFO] Building '*'['*/*']')
        name=${line#'[INFO] Building '}
        name=${name#'['*'] '}
        if [ -t 2 ]; then end='\r'; else end='\n'; fi
        printf "  [%s %-50s$end" "${line##*[}" "${name%% 0.*}" >&2
        ;;
      esac
    done
  [ ! -t 2 ] || printf '%-70s\r' '' >&2
  if [ ! -f "$state/fingerprint" ]; then
    { grep -m 20 '^\[ERROR\]' "$state/build.log" || tail -n 20 "$state/build.log"; } >&2
    echo "The build failed. See $state/build.log" >&2
    unlock_build
    exit 2
  fi
}
