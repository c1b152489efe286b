/** HTML in which whatever is filled in is text, unless it is markup already. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Markup | string | number | false | undefined | Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join('');
  if (content === undefined || content === false) return '';
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, index) => part + render(contents[index])).join(''));
}

export interface Column<Row> {
  title: string;
  cell(row: Row): Content;
  numeric?: boolean;
}

/**
 * An HTML table, or nothing if there are no rows. A column in which no row has anything is left out.
 * A row's `remark` runs beneath it.
 */
export function table<Row>(
  rows: Row[],
  all: Column<Row>[],
  remark?: (row: Row) => string,
): Content {
  if (rows.length === 0) return undefined;
  const columns = all.filter(({ cell }) => rows.some((row) => render(cell(row)) !== ''));
  const look = ({ numeric }: Column<Row>): Content => numeric && markup` class="number"`;
  const head = columns.map((column) => markup`<th${look(column)}>${column.title}</th>`);
  const beneath = (text?: string): Content =>
    !!text &&
    markup`<tr class="remark"><td></td><td colspan="${columns.length - 1}">${text}</td></tr>`;
  const body = rows.map(
    (row) =>
      markup`<tr>${columns.map((column) => markup`<td${look(column)}>${column.cell(row)}</td>`)}</tr>${beneath(remark?.(row))}\n`,
  );
  return markup`<table><thead><tr>${head}</tr></thead><tbody>\n${body}</tbody></table>`;
}
