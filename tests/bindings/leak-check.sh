#!/bin/sh
# Runs a program under Valgrind, and fails if it leaks or touches memory that is not its own.
exec valgrind --quiet --error-exitcode=99 --leak-check=full --show-leak-kinds=definite,indirect \
  --errors-for-leak-kinds=definite,indirect "$@"
