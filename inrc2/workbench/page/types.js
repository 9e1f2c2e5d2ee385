/**
 * The shapes of what the server sends. They are made in grid.py, setup_tables.py and answers.py.
 *
 * @typedef {object} Status
 * @property {number} version How many changes there have been.
 * @property {string | null} file
 * @property {boolean} [isSaved]
 * @property {boolean} [hasChangedOnDisk]
 * @property {string | null} [undo] What undo would take back.
 * @property {string | null} [redo]
 * @property {string | null} [draftFrom] When the unsaved work that is on offer was written.
 * @property {Record<string, number>} [mistakes] By sheet.
 * @property {string[]} [remarks]
 *
 * @typedef {object} Day
 * @property {string} name
 * @property {string} letters
 * @property {number} number
 * @property {boolean} startsWeek
 * @property {boolean} isWeekend
 * @property {string} holiday
 *
 * @typedef {object} Value What a day can hold.
 * @property {string} name
 * @property {string} word As it is typed and copied.
 * @property {string} code As it is shown.
 * @property {"shift" | "off" | "absence"} kind
 * @property {string} times
 * @property {string} tint
 *
 * @typedef {object} Ward
 * @property {string} name
 * @property {string} period
 * @property {number | null} today
 * @property {Day[]} days
 * @property {Value[]} values
 * @property {Record<string, string>} roleCodes
 * @property {{name: string, about: string}[]} people
 *
 * @typedef {{word: string, code: string, sentence: string, isGranted: boolean | null}} Wish
 *
 * @typedef {object} Cell
 * @property {number} value Its place among the ward's values.
 * @property {string} [role]
 * @property {string} [pin]
 * @property {string} [was]
 * @property {boolean} [isOutside] Of the person's employment.
 * @property {Wish[]} [wishes]
 *
 * @typedef {object} Totals
 * @property {string} hours
 * @property {string | null} target
 * @property {number} shifts
 * @property {number} nights
 * @property {number} weekends
 *
 * @typedef {{cells: Cell[], totals: Totals | null}} Row
 *
 * @typedef {object} Finding A broken rule.
 * @property {string} rule
 * @property {boolean} isBinding
 * @property {number} points
 * @property {string} sentence
 * @property {string[]} people
 * @property {number[]} days
 * @property {string | null} shift Set for one about the cover.
 * @property {string | null} skill
 * @property {boolean} isShortage
 *
 * @typedef {[present: number, minimum: number, ideal: number]} CoverCell
 * @typedef {{shift: string, skill: string, cells: CoverCell[]}} CoverRow
 *
 * @typedef {object} Grid
 * @property {Ward} ward
 * @property {boolean} hasRoster
 * @property {Row[]} rows
 * @property {CoverRow[]} cover
 * @property {Finding[]} findings
 * @property {number} points
 * @property {string} idleRemark
 *
 * @typedef {Omit<Grid, "ward" | "rows"> & {ward: Ward | null, rows: Record<string, Row>}} GridUpdate
 *
 * @typedef {object} Offer A change that can be looked at, and accepted.
 * @property {number} number
 * @property {string} title
 * @property {string[]} changes
 * @property {number | null} pointsChange
 * @property {string[]} broken The rules that must hold, and would not.
 * @property {string[]} suffers
 * @property {string[]} [takesBack] Wishes that were granted.
 * @property {number} [points]
 * @property {number | null} [changedCells]
 * @property {string[]} [bestAt]
 * @property {Record<string, number>} [pointsByRule]
 * @property {number[][]} [cells]
 *
 * @typedef {{heading: string, lines: string[], offers: Offer[]}} Answer
 *
 * @typedef {{text: string, isFormula?: boolean, mistake?: string}} SheetCell
 * @typedef {{key: string, label: string, hint: string, offers: string[]}} Column
 * @typedef {{name: string, meaning: string, sentences: string[], isInUse: boolean}} RuleWords
 *
 * @typedef {object} Sheet
 * @property {string} title
 * @property {string[]} mistakes Those that belong to no cell.
 * @property {(SheetCell & {label: string, hint: string})[]} [fields] Of Period.
 * @property {(SheetCell & RuleWords & {sheet?: string, row?: number})[]} [rules] Of Rules.
 * @property {Column[]} [columns] Of any other.
 * @property {{number: number, cells: SheetCell[]}[]} [rows]
 * @property {string[]} [moreColumns]
 *
 * @typedef {{person: number, day: number}} Place
 * @typedef {"shifts" | "wishes" | "pins"} Layer
 */
export {};
