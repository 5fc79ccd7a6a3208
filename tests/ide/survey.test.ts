import { expect, test } from "vitest";
import { corePath } from "../../server/node/node-host";
import { openSurvey } from "./survey";

/** Set these to survey a real project: see docs/editors.md. */
const {
  SURVEY_FOLDER = "fixtures/demo",
  SURVEY_POSITIONS = "150",
  SURVEY_RENAMES = "20",
  SURVEY_SEED = "1",
} = process.env;
const survey = openSurvey(corePath(SURVEY_FOLDER), Number(SURVEY_SEED));
const HOUR = 3_600_000;

test(
  "every feature answers at any position, also in half-typed code",
  () => expect(survey.positions(Number(SURVEY_POSITIONS))).toEqual([]),
  HOUR,
);

test(
  "renames add no error",
  () => expect(survey.renames(Number(SURVEY_RENAMES))).toEqual({ done: Number(SURVEY_RENAMES), failures: [] }),
  HOUR,
);
