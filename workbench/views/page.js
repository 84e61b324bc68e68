// Listens on the document, once, so that it serves every picture on a page or in a notebook.
(() => {
  if (window.workbenchListens) return;
  window.workbenchListens = true;

  const all = (root, selector) => [...root.querySelectorAll(selector)];

  const twins = (tag) =>
    all(tag.closest(".avm, .mrs"), `[data-twin="${tag.dataset.twin}"]`);

  function enclosing(element) {
    const found = [];
    while ((element = element.parentElement.closest(".avm details"))) found.push(element);
    return found;
  }

  function chooseTab(tab) {
    const section = tab.closest("section");
    const panels = all(section, "[role=tabpanel]");
    all(section, "[role=tab]").forEach((other, index) => {
      other.setAttribute("aria-selected", other === tab);
      panels[index].hidden = other !== tab;
    });
  }

  // The AVM that leaves goes back into its template, and stays folded as it was.
  function chooseNode(node) {
    const explorer = node.closest(".explorer");
    if (!explorer) return;
    const nodes = all(explorer, ".node");
    const templates = all(explorer, "template");
    const panel = explorer.querySelector(".panel");
    const old = explorer.querySelector(".node.chosen");
    templates[nodes.indexOf(old)].content.append(...panel.childNodes);
    panel.append(templates[nodes.indexOf(node)].content);
    old.classList.remove("chosen");
    node.classList.add("chosen");
  }

  function foldAll(button) {
    for (const matrix of all(button.closest(".panel"), "details"))
      matrix.open = button.dataset.fold === "open" || !enclosing(matrix).length;
  }

  function revealValue(tag) {
    const home = twins(tag).find((twin) => "home" in twin.dataset);
    if (!home) return;
    for (const matrix of [...enclosing(home), home.nextElementSibling]) matrix.open = true;
    home.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  // A twin that is folded away lights up the matrix that hides it.
  const visibleTwins = (tag) =>
    twins(tag).map((twin) => enclosing(twin).findLast((matrix) => !matrix.open) ?? twin);

  function edgeAndBelow(edge) {
    const edges = new Map(all(edge.closest(".chart"), ".edge").map((e) => [e.dataset.edge, e]));
    const found = new Set([edge]);
    for (const mother of found)
      for (const number of mother.dataset.daughters.split(" "))
        if (edges.has(number)) found.add(edges.get(number));
    return [...found];
  }

  let lit = [];
  function light({ target }) {
    const tag = target.closest?.(".workbench [data-twin]");
    const edge = target.closest?.(".workbench .edge");
    for (const element of lit) element.classList.remove("lit");
    lit = tag ? visibleTwins(tag) : edge ? edgeAndBelow(edge) : [];
    for (const element of lit) element.classList.add("lit");
  }

  const actions = {
    "[role=tab]": chooseTab,
    ".node": chooseNode,
    "[data-fold]": foldAll,
    ".avm [data-twin]": revealValue,
  };

  function act(event) {
    for (const [selector, action] of Object.entries(actions)) {
      const element = event.target.closest?.(`.workbench ${selector}`);
      if (element) action(element);
    }
    light(event);
  }

  document.addEventListener("click", act);
  document.addEventListener("keydown", (event) => event.key === "Enter" && act(event));
  document.addEventListener("mouseover", light);
  document.addEventListener("focusin", light);
})();
