/** Whether an expression holds, or what is wrong with it, as the end of a sentence. */
export type Evaluation = boolean | { readonly fault: string };

/** The whole expression, or one pair of brackets. */
interface Group {
  value: boolean;
  operator: '&' | '|' | undefined;
  /** An odd number of `!` waits for the next operand. */
  negate: boolean;
}

const openGroup = (): Group => ({ value: false, operator: undefined, negate: false });

/** Evaluates an expression such as `dev & !(eu | us)` in one pass, at any depth of brackets. */
export function evaluateProfile(expression: unknown, active: readonly string[]): Evaluation {
  if (typeof expression !== 'string') return { fault: 'is not a string' };
  const words = expression.match(/[!&|(),]|[^\s!&|(),]+/g);
  if (!words) return { fault: 'is empty' };

  const outer: Group[] = [];
  let group = openGroup();
  let wantsOperand = true;
  for (const word of words) {
    if (word === ',') return { fault: 'has a comma' };
    if (wantsOperand === (word === '&' || word === '|' || word === ')')) {
      return { fault: `lacks ${wantsOperand ? 'a name' : '& or |'} before "${word}"` };
    }
    if (word === '!') {
      group.negate = !group.negate;
    } else if (word === '(') {
      outer.push(group);
      group = openGroup();
    } else if (word === '&' || word === '|') {
      if ((group.operator ??= word) !== word) return { fault: 'mixes & and | without brackets' };
      wantsOperand = true;
    } else if (word === ')') {
      const { value } = group;
      if (outer.length === 0) return { fault: 'closes a bracket that is not open' };
      addOperand((group = outer.pop()!), value);
    } else {
      addOperand(group, active.includes(word));
      wantsOperand = false;
    }
  }
  if (wantsOperand) return { fault: 'lacks a name at its end' };
  return outer.length > 0 ? { fault: 'leaves a bracket open' } : group.value;
}

function addOperand(group: Group, operand: boolean): void {
  const value = operand !== group.negate;
  group.value = group.operator === '&' ? group.value && value : group.value || value;
  group.negate = false;
}
