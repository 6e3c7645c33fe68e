#!/bin/sh
# Opens DrugControl's page. It works for as long as this window stays open.
exec "$(dirname "$0")/app/drugcontrol" serve "$@"
