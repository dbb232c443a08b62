import { describe, expect, it } from "vitest";
import { csvLine } from "../../cli/check/table.js";
import { parseTldList } from "../../cli/check/tld-list.js";

const NAMES = ["alpha", "xn--ls8h", "007"];
const read = (text: string, column?: string) =>
  parseTldList(text, column).entries.map((entry) => ("tld" in entry ? entry.tld : `bad line ${entry.line}`));

describe("a list of TLDs", () => {
  it.each([
    ["one a line", "alpha\n💩\n007"],
    ["as people type them", "\n  Alpha/ \n\n.💩\n007.\n\n"],
    ["with comments", "# mine, all mine\nalpha\n💩\n# more\n007\n"],
    ["under a title", "My Handshake names, 2024\n\nalpha\n💩\n007\n"],
    ["under a header", "TLD\nalpha\n💩\n007\n"],
    ["on one line", "alpha, 💩, 007"],
    ["with a comma after each", "alpha,\n💩,\n007\n"],
    ["in quotes", '"alpha"\n"💩"\n"007"\n'],
    ["in a CSV", 'Price,Domain Name,Note\n"1,5",alpha,"a ""b"""\n2,💩,"two\nlines"\n3,="007",\n'],
    ["with semicolons", "Export of 1 May;;\n;;\nName;Price;Note\nalpha;1,5;a,b\n💩;2,5;\n'007;3,5;\n"],
    ["with tabs", "#\tname\n1\talpha\n2\t💩\n\t007\n"],
    ["with bars", "| name | price |\n| alpha | 1 |\n| 💩 | 2 |\n| 007 | 3 |\n"],
    ["with a sep= line", "sep=;\ntld;a,b\nalpha;1,2\n💩;1,2\n007;1,2\n"],
    ["beside people's names", "Name,Domain\nAnn,alpha\nBo,💩\nCy,007\n"],
    ["with no header", "1,alpha,active\n2,💩,active\n3,007,active\n"],
    ["above a total", "name,price,note\nalpha,1,a\n💩,2,b\n007,3,c\nTotal,6,\n"],
    ["in two exports joined", "name,price\nalpha,1\nname,price\n💩,2\n007,3\n"],
  ])("is read %s", (_how, text) => {
    expect(read(text)).toEqual(NAMES);
  });

  it("reports bad rows by line and carries on", () => {
    expect(read("alpha\n\na.b\nbeta,gamma\n#NAME?\ndelta")).toEqual([
      "alpha",
      "bad line 3",
      "bad line 4",
      "bad line 5",
      "delta",
    ]);
    expect(read('name,note\nalpha,"two\nlines"\n,lost\nbeta,')).toEqual(["alpha", "bad line 4", "beta"]);
    expect(read('name,note\n"alpha,x\nbeta,y\n')).toEqual(["bad line 2", "beta"]);
  });

  it("keeps TLDs that look like headings", () => {
    expect(read("alpha\nname\ndomain")).toEqual(["alpha", "name", "domain"]);
    expect(read("name,price\nalpha,1\ntotal,2")).toEqual(["alpha", "total"]);
    expect(read("name/\nalpha/")).toEqual(["name", "alpha"]);
    expect(parseTldList("name\nalpha").notes).toEqual(["line 1 is taken as the header."]);
  });

  it("asks which column rather than guess between equals", () => {
    const text = "Ours,Theirs\nalpha,beta\n";
    expect(() => read(text)).toThrow("Columns 1 and 2");
    expect(read(text, "theirs")).toEqual(["beta"]);
    expect(read("a,b\nc,d", "2")).toEqual(["b", "d"]);
    expect(read("a,b\nc,d", "all")).toEqual(["a", "b", "c", "d"]);
    expect(() => read(text, "mine")).toThrow('No column is headed "mine"');
  });

  it.each([
    ["", "lists no TLDs"],
    ["name,price\n", "lists no TLDs"],
    ["a\n".repeat(100_001), "over 100000 lines"],
  ])("refuses file %#", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe("CSV output", () => {
  it("keeps formulas and number-like names as text", () => {
    const cells = ["=1+1", "@a", " -1", "a;+1", 'say "hi", ok', "007", "1e5", "plain", 12, null];
    expect(csvLine(cells)).toBe(`'=1+1,'@a,' -1,"a;'+1","say ""hi"", ok",'007,'1e5,plain,12,`);
  });
});
