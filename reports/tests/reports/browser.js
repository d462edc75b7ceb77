// The scenarios of browser.rs.

const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const caseNames = () => all(".case .title").map((title) => title.textContent);
const caseCount = () => one("#case-count").textContent;

function type(text, field = "#search") {
  one(field).value = text;
  one(field).dispatchEvent(new Event("input"));
}

function reading(see) {
  see("at first", caseCount());
  see("first row", caseNames()[0]);
  one("#more").click();
  see("after more", `${caseNames().length} rows`);
  one("[data-outcome=Fail]").click();
  see("Fail", caseNames().join(" "));
  one("[data-outcome=Warn]").click();
  type("Pixelproof.MAP.*");
  see("Fail or Warn, in map", caseNames().join(" "));
  type("no such case");
  see("no match", caseCount());

  const finding = document.getElementById("finding-stipple.pack");
  see("picture visible when closed", finding.querySelector("svg").checkVisibility());
  finding.querySelector("summary").click();
  see("picture visible when open", finding.querySelector("svg").checkVisibility());
  navigator.clipboard.writeText = (text) => see("copied", text.trim());
  finding.querySelector(".tools button").click();
  finding.querySelector(".body > button").click();
  see("the finding's cases", caseNames().join(" "));
  one("#chosen-finding").click();
  see("cleared", caseCount());
  see("open findings", all(".finding[open]").map(({ id }) => id).join(" "));
  type("sigsegv", "#search-findings");
  see("findings found", all(".finding:not([hidden])").map(({ id }) => id).join(" "));
}

function markup(see) {
  see("images", all("img").length);
  see("rows", caseNames().length);
  see("rows that say what the heading does", caseNames().filter((name) => name === one("h1").textContent).length);
}

function comparing(see) {
  const visibleRows = () => all(".matrix tbody tr").filter((row) => row.checkVisibility()).length;
  see("at first", visibleRows());
  one("#differences").click();
  see("differences", visibleRows());
}

function play(scenario) {
  scenario((what, value) => {
    document.body.appendChild(document.createElement("output")).textContent = `${what}: ${value}`;
  });
  console.log("scenario ended");
}
