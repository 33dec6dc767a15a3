/* Prints docs/options.md from the library's option table. */
#include <sluice/sluice.h>
#include <stdio.h>
#include <string.h>

static const char* field(int32_t option, const char* name) {
  const char* text = "";
  sluice_option_describe(option, name, &text);
  return text;
}

static void print_cell(const char* text) {
  putchar(' ');
  for (; *text != '\0'; ++text) {
    if (*text == '|') {
      fputs(", ", stdout);
    } else {
      putchar(*text);
    }
  }
  fputs(" |", stdout);
}

int main(void) {
  puts("# Options\n");
  puts("Each is a name for `sluice_options_set` and, except `base`, a flag of the command line.");
  puts("`build/tests/options_page` prints this page.");
  const char* everyone = "";
  for (int32_t i = 0; i < sluice_option_count(); ++i) {
    if (strcmp(field(i, "name"), "seed") == 0) everyone = field(i, "used-by");
  }
  puts("\n| Option | Type | Range | Default | Meaning | Used by |\n|---|---|---|---|---|---|");
  for (int32_t i = 0; i < sluice_option_count(); ++i) {
    const char* const columns[] = {"type", "range", "default", "help"};
    printf("| `%s` |", field(i, "name"));
    for (int column = 0; column < 4; ++column) print_cell(field(i, columns[column]));
    print_cell(strcmp(field(i, "used-by"), everyone) == 0 ? "all" : field(i, "used-by"));
    putchar('\n');
  }
  return 0;
}
