// The shapes of the JSON API's answers, as far as the page uses them. Only the type checker reads this file.

/**
 * @template Row
 * @typedef {{rows: Row[], total: number}} Table
 */

/** @typedef {{user: string, role: 'viewer' | 'operator', csrf: string}} Session */
/** @typedef {{latitude: number | '', longitude: number | ''}} Position */
/** @typedef {{domain: string, time: string, ready: boolean, errors: string[], warnings: string[], signedIn: number, calls: number}} Status */
/** @typedef {{member: string, state: string, signedIn: number, calls: number}} Member */
/** @typedef {Position & {user: string, signedIn: boolean, radios: string[], affiliations: string[], calls: string[]}} User */
/**
 * @typedef {{group: string, name: string, type: string, members: number, affiliated: number, urgency: string,
 *   alerts: string[], session: string, inCall: string[], talker: string, queue: string[], partOf: string}} Group
 */
/** @typedef {Position & {kind: string, user: string, target: string, since: string, session: string, unconfirmed: string[]}} Emergency */
/** @typedef {{urgency: string, talker: string, inCall: string[], ringing: string[]}} Call */
/** @typedef {{queue: string[]}} Floor */
/** @typedef {{session: string, target: string, type: string, initiator: string, started: string, ended: string, why: string}} CallRecord */
/** @typedef {{time: string, user: string, request: string, target: string, status: number, warning: string, because: string}} Refusal */
/** @typedef {{number: number, time: string, protocol: string, party: string, sent: boolean, label: string, text: string}} Traced */
/**
 * @typedef {{allowed: boolean, outcome: string, because: string,
 *   questions: {permission: string, allowed: boolean, because: string}[]}} Explanation
 */
/** @typedef {{name: string, title: string}} ViewHeading */
/** @typedef {Record<string, unknown>} ViewRow */

/**
 * What each path gives to GET.
 *
 * @typedef {{session: Session, status: Table<Status>, cluster: Table<Member>, users: Table<User>, groups: Table<Group>,
 *   emergencies: Table<Emergency>, calls: Table<Call>, floors: Table<Floor>, history: Table<CallRecord>,
 *   refusals: Table<Refusal>, trace: Traced[], explain: Explanation, views: Table<ViewHeading>,
 *   [view: `views/${string}`]: Table<ViewRow>}} Answers
 */

export {};
