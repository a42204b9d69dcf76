// What axe-core finds serious in the page's article, in the light theme and the dark.
// Kinds of text in `known` have had their contrast measured on another page.
async (known) => {
  const COLOUR_RULES = ["color-contrast", "link-in-text-block"];
  const article = document.querySelector("article");

  // All that a style sheet colours an element by: its own markup, and its ancestors'.
  const kindOf = (item) => {
    if (item === article) return "";
    const stripe = item.matches("tr:nth-child(odd)");
    const own = [item.tagName, item.className, item.getAttribute("style"), stripe];
    return `${kindOf(item.parentElement)} > ${own}`;
  };
  const textIn = (item) => [...item.childNodes].filter((node) => node.data?.trim());

  // Axe is slow on thousands of elements, and one of each kind tells as much as all of them.
  const repeats = (selector, seen = new Set()) => {
    return [...article.querySelectorAll(selector)]
      .filter((item) => textIn(item).length && item.checkVisibility())
      .filter((item) => seen.size === seen.add(kindOf(item)).size);
  };

  const faults = async (theme, options) => {
    document.documentElement.dataset.theme = theme;
    // With preload, axe would fetch imported style sheets from the wrong folder.
    const settings = { preload: false, resultTypes: ["violations"], ...options };
    const ours = { include: ["article"], exclude: ["mjx-container"] };
    const { violations } = await axe.run(ours, settings);
    return violations
      .filter((rule) => ["serious", "critical"].includes(rule.impact))
      .flatMap((rule) => rule.nodes.map((node) => `${theme}, ${rule.id}: ${node.html}`));
  };

  for (const word of repeats("pre span")) word.replaceWith(...word.childNodes);
  article.normalize();
  for (const formula of article.querySelectorAll("mjx-assistive-mml")) formula.remove();
  const rules = Object.fromEntries(COLOUR_RULES.map((id) => [id, { enabled: false }]));
  const found = await faults("light", { rules });

  // Contrast is measured text by text. A link is judged against its neighbours, so those stay.
  for (const item of repeats(":not(a, a *, :has(> a))")) textIn(item).forEach((t) => t.remove());
  // Its time grows with the page's length too, so a block that shows no new kind of text goes.
  const kinds = new Set(known);
  const repeated = new Set(repeats("*", kinds));
  const isNew = (item) => textIn(item).length && !repeated.has(item);
  for (const formula of article.querySelectorAll("mjx-container")) formula.remove();
  for (const block of article.querySelectorAll("section > :not(section), dl > *, ul > li")) {
    if (![block, ...block.querySelectorAll("*")].some(isNew)) block.remove();
  }
  for (const theme of ["light", "dark"]) {
    found.push(...(await faults(theme, { runOnly: COLOUR_RULES })));
  }
  return [found, [...kinds]];
}
