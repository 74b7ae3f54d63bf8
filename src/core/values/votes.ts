/** What the cells of a column prove about a choice between two spellings. */
export class Votes<Choice extends string> {
  forFirst = 0;
  forSecond = 0;
  /** The first row whose value depends on the choice, or -1. */
  openRow = -1;

  constructor(
    private readonly first: Choice,
    private readonly second: Choice,
  ) {}

  add(vote: Choice | 'either' | undefined, row: number, count = 1): void {
    if (vote === this.first) this.forFirst += count;
    else if (vote === this.second) this.forSecond += count;
    else if (vote !== undefined && (this.openRow < 0 || row < this.openRow)) this.openRow = row;
  }
}
