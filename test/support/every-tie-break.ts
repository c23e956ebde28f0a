/** The transferable vote in floats, with no shortcut: the winners for each way of breaking each tie. */
export function everyTieBreak(seats, casts) {
  const quota = Math.floor(casts.reduce((sum, { weight }) => sum + Number(weight), 0) / (seats + 1)) + 1;
  const isLevel = (one, other) => Math.abs(one - other) < 1e-9;

  function go(before, standingBefore, electedBefore) {
    const papers = before.map((paper) => ({
      ...paper,
      on: paper.on ?? paper.ranking.find((id) => standingBefore.includes(id)) ?? "nobody",
    }));
    const total = (id) => papers.reduce((sum, { on, value }) => sum + (on === id ? value : 0), 0);
    const elected = [...electedBefore, ...standingBefore.filter((id) => total(id) > quota - 1e-9)];
    const standing = standingBefore.filter((id) => !elected.includes(id));
    if (elected.length === seats) return [elected];
    if (elected.length + standing.length <= seats) return [[...elected, ...standing]];

    const most = Math.max(...elected.map(total));
    if (most > quota + 1e-9) {
      const passesOn = ({ on }) => elected.includes(on) && isLevel(total(on), most);
      const passed = (paper) => ({ ranking: paper.ranking, value: (paper.value * (most - quota)) / most });
      return go(
        papers.map((paper) => (passesOn(paper) ? passed(paper) : paper)),
        standing,
        elected,
      );
    }
    const fewest = Math.min(...standing.map(total));
    return standing
      .filter((id) => isLevel(total(id), fewest))
      .flatMap((id) =>
        go(
          papers.map((paper) => (paper.on === id ? { ...paper, on: undefined } : paper)),
          standing.filter((other) => other !== id),
          elected,
        ),
      );
  }

  const papers = casts.map(({ choice, weight }) => ({ ranking: choice.split(","), value: Number(weight) }));
  const results = go(papers, [...new Set(papers.flatMap(({ ranking }) => ranking))], []);
  const possible = [...new Set(results.flat())];
  const winners = possible.filter((id) => results.every((result) => result.includes(id)));
  return { winners, tied: possible.filter((id) => !winners.includes(id)) };
}
