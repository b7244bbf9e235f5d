package dev.jpages.internal.cli.command.report;

import dev.jpages.internal.cli.shared.terminal.Style;
import dev.jpages.internal.report.PageMap;
import org.jspecify.annotations.Nullable;

/** What backs most of a cell of a page map, and how a terminal draws it. */
enum CellKind {
  HUGE(PageMap.HUGE, "huge", '█', '#', "34"),
  MID_SIZE(PageMap.MID_SIZE, "mid-size", '▓', '+', Style.CYAN),
  SMALL(PageMap.SMALL, "small", '░', '-', Style.YELLOW),
  SWAPPED(PageMap.SWAPPED, "swapped", 'w', 'w', "35"),
  ABSENT(PageMap.ABSENT, "absent", '·', '.', "2"),
  UNSURE(PageMap.UNSURE, "size unknown", '?', '?', "39");

  private final char letter;
  private final String label;
  private final char block;
  private final char ascii;
  private final String rendition;

  CellKind(char letter, String label, char block, char ascii, String rendition) {
    this.letter = letter;
    this.label = label;
    this.block = block;
    this.ascii = ascii;
    this.rendition = rendition;
  }

  static @Nullable CellKind of(char letter) {
    for (CellKind kind : values()) {
      if (kind.letter == letter) {
        return kind;
      }
    }
    return null;
  }

  String label() {
    return label;
  }

  String draw(int count, Style style) {
    return style.paint(rendition, String.valueOf(style.unicode() ? block : ascii).repeat(count));
  }
}
