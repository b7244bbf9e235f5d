# shellcheck shell=sh
# Read by the fetch scripts: sets $cache, as harness/Cache.java does.
# Root's cache is outside its private home, because tests run those JDKs as other users too.
if [ "$(id -u)" = 0 ]; then cache=/var/cache/jpages; else cache=$HOME/.cache/jpages; fi
cache=${JPAGES_CACHE:-$cache}
