"use strict";
// Text from the results reaches the page as text nodes only, never as HTML.

const CASES_A_PAGE = 50;
const byId = (id) => document.getElementById(id);
const isPressed = (button) => button.getAttribute("aria-pressed") === "true";
const searchWords = (input) => input.value.toLowerCase().split(/[\s*]+/);

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function onToggle(button, changed) {
  button.addEventListener("click", () => {
    button.setAttribute("aria-pressed", !isPressed(button));
    changed();
  });
}

function reveal(finding) {
  finding.hidden = false;
  finding.open = true;
}

function openLinkedFinding() {
  const target = byId(location.hash.slice(1));
  if (target instanceof HTMLDetailsElement) {
    reveal(target);
    target.scrollIntoView();
  }
}

async function copy(listing, button) {
  try {
    await navigator.clipboard.writeText(listing.textContent);
    button.textContent = "Copied";
  } catch {
    // A page served over plain HTTP has no clipboard.
    getSelection().selectAllChildren(listing);
    button.textContent = "Selected";
  }
  setTimeout(() => (button.textContent = "Copy"), 2000);
}

function addCopyButtons() {
  for (const tools of document.querySelectorAll(".tools")) {
    const button = element("button", { type: "button" }, "Copy");
    button.addEventListener("click", () => copy(tools.nextElementSibling, button));
    tools.append(button);
  }
}

function caseRow({ name, outcome, detail }, className, findings) {
  const heading = [
    element("span", { className: `badge ${className}` }, outcome),
    element("span", { className: "title" }, name),
  ];
  if (detail === "" && findings.length === 0) {
    return element("div", { className: "case row" }, ...heading);
  }
  const body = element("div", { className: "body" });
  if (detail !== "") {
    body.append(element("pre", {}, detail ?? "The page has no room for this detail. results.json has it."));
  }
  for (const finding of findings) {
    const link = element("a", { href: `#${finding.id}` }, finding.querySelector(".title").textContent);
    link.addEventListener("click", () => reveal(finding));
    body.append(element("p", {}, "Finding: ", link));
  }
  return element("details", { className: "case" }, element("summary", {}, ...heading), body);
}

function listCases() {
  const cases = JSON.parse(byId("case-data").textContent).map(([name, outcome, findings, detail]) => (
    { name, outcome, findings, detail, text: `${name}\n${detail ?? ""}`.toLowerCase() }
  ));
  const outcomeButtons = [...document.querySelectorAll("[data-outcome]")];
  const classes = new Map(outcomeButtons.map(({ dataset }) => [dataset.outcome, dataset.class]));
  const findings = new Map([...document.querySelectorAll(".finding")].map((node) => [Number(node.dataset.position), node]));
  const [search, list, more, findingFilter] = ["search", "case-list", "more", "chosen-finding"].map(byId);
  let chosenFinding = null;
  let matches = [];

  function showMore() {
    const page = matches.slice(list.children.length, list.children.length + CASES_A_PAGE);
    list.append(...page.map((each) => caseRow(each, classes.get(each.outcome), each.findings.map((at) => findings.get(at)))));
    more.hidden = list.children.length === matches.length;
    const [shown, matching, all] = [list.children, matches, cases].map(({ length }) => length.toLocaleString("en"));
    byId("case-count").textContent = `${matching} of ${all} cases${more.hidden ? "" : `, the first ${shown} shown`}.`;
  }

  function filter() {
    const words = searchWords(search);
    const outcomes = outcomeButtons.filter(isPressed).map((button) => button.dataset.outcome);
    matches = cases.filter((each) =>
      (outcomes.length === 0 || outcomes.includes(each.outcome)) &&
      (chosenFinding === null || each.findings.includes(chosenFinding)) &&
      words.every((word) => each.text.includes(word)));
    findingFilter.hidden = chosenFinding === null;
    list.replaceChildren();
    showMore();
  }

  function chooseFinding(position) {
    chosenFinding = position;
    filter();
    search.focus({ preventScroll: true });
  }

  for (const [position, finding] of findings) {
    const button = element("button", { type: "button" }, "Show its cases");
    button.addEventListener("click", () => {
      search.value = "";
      outcomeButtons.forEach((each) => each.setAttribute("aria-pressed", false));
      findingFilter.textContent = `Finding: ${finding.querySelector(".title").textContent}`;
      chooseFinding(position);
      byId("cases").scrollIntoView();
    });
    finding.querySelector(".body").append(button);
  }
  outcomeButtons.forEach((button) => onToggle(button, filter));
  findingFilter.addEventListener("click", () => chooseFinding(null));
  search.addEventListener("input", filter);
  more.addEventListener("click", showMore);
  filter();
}

function filterFindings(search) {
  search.addEventListener("input", () => {
    const words = searchWords(search);
    for (const finding of document.querySelectorAll(".finding")) {
      const parts = [...finding.querySelectorAll(":scope > summary, .scope, blockquote, .mismatch")];
      const text = [finding.id, ...parts.map((part) => part.textContent)].join("\n").toLowerCase();
      finding.hidden = !words.every((word) => text.includes(word));
    }
  });
}

function filterMatrix(button) {
  onToggle(button, () => {
    document.querySelectorAll(".shared").forEach((row) => (row.hidden = isPressed(button)));
  });
}

addCopyButtons();
if (byId("case-data")) listCases();
if (byId("search-findings")) filterFindings(byId("search-findings"));
if (byId("differences")) filterMatrix(byId("differences"));
addEventListener("hashchange", openLinkedFinding);
openLinkedFinding();
