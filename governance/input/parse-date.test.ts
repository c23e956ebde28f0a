import { expect, it } from "vitest";
import { parseDate } from "./parse-date.ts";

it.each([
  ["2028-02", "2028-02-01T00:00:00Z", "2028-02-29T23:59:59Z"],
  [" 2027/3/1 ", "2027-03-01T00:00:00Z", "2027-03-01T23:59:59Z"],
  ["2027-12-31T14:05:09.000Z", "2027-12-31T14:05:09Z", "2027-12-31T14:05:09Z"],
])("reads %s", (typed, first, last) => {
  expect(parseDate(typed)).toEqual({ first: Date.parse(first) / 1000, last: Date.parse(last) / 1000 });
});

it.each(["01/02/2027", "2027-02-29", "2027-13", "2027", "0027-01-01", "2027-01-01T10:00+02:00", "yesterday"])(
  "refuses %s",
  (typed) => {
    expect(() => parseDate(typed)).toThrow("Write the year first");
  },
);
