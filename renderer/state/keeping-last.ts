/** What an id names never changes, so the last answer is kept. */
export function keepingLast<Summary extends { id: string }, Value>(
  load: (summary: Summary) => Promise<Value>,
): (summary: Summary) => Promise<Value> {
  let last: { id: string; value: Promise<Value> } | undefined;
  return (summary) => {
    if (last?.id !== summary.id) {
      const value = load(summary);
      last = { id: summary.id, value };
      value.catch(() => last?.value === value && (last = undefined));
    }
    return last.value;
  };
}
