/** The request's own object, which every feature shares. */
export class Trail {
  readonly steps: string[] = [];

  add(step: string): void {
    this.steps.push(step);
  }
}
