/** The visit at this desk. The server decides everything; this keeps the requests in order. */
import { SvelteMap } from 'svelte/reactivity';

import { devices } from '../../app/devices.svelte';
import type { Source } from '../../app/inputs.svelte';
import { navigation } from '../../app/navigation.svelte';
import { call, ignore } from '../../app/server.svelte';
import { toast } from '../../app/toast.svelte';
import { forgetTyping } from '../../keyboard/keyboard';
import { Failure, type FailureCode } from '../../shell/commands';
import type { Errand, Input, NewVisit, Refusal, Slip, Step, Visit } from '../../shell/types';
import { CameraGate } from './camera-gate';
import { t } from './texts';

type DeskForm = 'document' | 'bankid_app' | 'letter' | 'refusal';

/** After these, the request may have been carried out all the same. */
const UNCERTAIN: FailureCode[] = ['already_done', 'server_unreachable', 'visit_ended'];

/** Any other step was meant for a visit that has ended, and must not open a new one. */
const OPENING_STEPS: Step['step'][] = [
  'bankid',
  'bankid_app',
  'choose_account',
  'enter_code',
  'look_up',
  'scanned_document',
  'typed_document',
];

/** Ends a task whose visit has left the screen. */
class Superseded extends Error {}

class Desk {
  visit = $state.raw<Visit>();
  /** The only copy of the code. */
  slip = $state.raw<Slip>();
  failure = $state.raw<Failure>();
  /** Does again what last failed. */
  retry = $state.raw<() => void>();
  form = $state<DeskForm>();
  /** The name being searched for. */
  search = $state<string>();
  switchingAccount = $state(false);
  /** The number that was looked up, so that no one asks for it again. */
  number = $state<string>();
  /** The factor whose box a scanned verification code goes in. */
  factorId = $state<string>();
  askingBankid = $state(false);
  /** How many times the desk has been cleared. */
  clearings = $state(0);
  /** Ticks on their way to the server, shown at once so that the next key press can follow. */
  readonly ticks = new SvelteMap<string, boolean>();
  readonly gate = new CameraGate();

  #tasks = $state(0);
  #queue: Promise<unknown> = Promise.resolve();
  /** Counts what has been asked, so that a poll never overwrites something newer. */
  #revision = 0;

  readonly busy = $derived(this.#tasks > 0);
  readonly openVisit = $derived(this.visit?.outcome ? undefined : this.visit);
  readonly errand = $derived(this.visit?.errand ?? 'activation_key');
  /** The key is then held for the external identity, and no slip is printed. */
  readonly isExternal = $derived(this.visit?.evidence?.method === 'external');
  readonly ready = $derived(this.openVisit?.missing.length === 0 && !this.openVisit.obstacle);
  /** A list of accounts is open, and has Enter and Escape. */
  readonly isPicking = $derived(this.search !== undefined || this.switchingAccount);
  /** Another visit would abandon this one, and its identity check with it. */
  readonly isOccupied = $derived(
    Boolean(this.openVisit?.evidence && !this.openVisit.second_approval),
  );
  readonly nextFactor = $derived.by(() => {
    const empty = this.openVisit?.al3?.factors.filter((box) => !box.has_code) ?? [];
    return (empty.find((box) => box.factor.id === this.factorId) ?? empty[0])?.factor.id;
  });

  /** Starts the right thing for whatever was typed or scanned. */
  take(input: Input, source: Source): void {
    switch (input.kind) {
      case 'bankid':
        return this.#verify(input.text, source);
      case 'mrz':
        return this.step({ step: 'scanned_document', mrz: input.text });
      case 'number':
        return this.#lookUp(input.number);
      case 'code':
        return this.step({
          step: 'enter_code',
          code: input.text,
          factor_id: this.nextFactor ?? null,
        });
      case 'name':
        return source === 'camera' ? this.#fail('unrecognised') : this.#find(input.text);
      case 'error':
        return this.#fail(input.code);
    }
  }

  /** Takes a step, and shows a failure at the top of the desk. */
  step(step: Step): void {
    this.#attempt(() => this.#send(step));
  }

  /** Takes a step for a form, which shows the failure itself. */
  submit(step: Step): Promise<void> {
    return this.#enqueue(() => this.#send(step));
  }

  tick(check: string, confirmed: boolean): void {
    this.ticks.set(check, confirmed);
    this.#attempt(async () => {
      try {
        await this.#send({ step: 'confirm', check, confirmed });
      } finally {
        if (this.ticks.get(check) === confirmed) this.ticks.delete(check);
      }
    });
  }

  chooseErrand(errand: Errand): void {
    this.#attempt(async () => {
      if (this.openVisit) await this.#send({ step: 'choose_errand', errand });
      else await this.#open({ errand });
    });
  }

  /** A second errand on the same identity check (E11). */
  continueWith(errand: Errand): void {
    const after_visit_id = this.visit?.id ?? null;
    this.#attempt(() => this.#open({ errand, after_visit_id }));
  }

  /** Goes back to the meeting's visit, if that is the open one. */
  startMeeting(booking_id: string): Promise<void> {
    return this.#enqueue(async () => {
      if (this.openVisit?.booking_id === booking_id) return;
      if (this.isOccupied) throw new Failure('desk_occupied');
      await this.#open({ booking_id });
    });
  }

  /** Takes up an external sign-in that no number ties to an account (A3). */
  startAssessment(attempt_id: string): Promise<void> {
    return this.#enqueue(async () => {
      await this.#open({});
      await this.#send({ step: 'external_attempt', attempt_id });
      this.search = this.visit?.evidence?.identity.name?.surname;
    });
  }

  /** The authenticity scanner's verdict reaches only a visit that is open. */
  awaitDocument(): void {
    this.#attempt(async () => {
      if (!this.openVisit) await this.#open({});
      this.form = 'document';
    });
  }

  complete(): void {
    this.#attempt(async () => {
      if (this.ready) await this.#issue('CompleteVisit');
    });
  }

  reissue(): Promise<void> {
    return this.#enqueue(() => this.#issue('ReissueCode'));
  }

  refuse(refusal: Refusal): Promise<void> {
    return this.#enqueue(async () => {
      if (this.visit) await this.#ask(call('RefuseVisit', this.visit.id, refusal));
      this.clear();
      toast.show(t.refused);
    });
  }

  abandon(): void {
    this.#attempt(async () => {
      if (this.openVisit) await this.#ask(call('AbandonVisit', this.openVisit.id));
      this.clear();
    });
  }

  /** Takes up this operator's open visit, after a restart or a new sign-in. */
  resume(): void {
    this.#enqueue(() => this.#reload()).catch(ignore);
  }

  /** Puts a visit on the desk that has waited for a second approval. */
  takeUp(visit: Visit): Promise<void> {
    return this.#enqueue(async () => {
      if (this.isOccupied) throw new Failure('desk_occupied');
      this.clear();
      this.visit = visit;
    });
  }

  async poll(): Promise<void> {
    const revision = this.#revision;
    if (!this.visit || this.busy) return;
    const visit = await call('GetVisit', this.visit.id);
    if (revision !== this.#revision) return;
    // What has failed is of no use once the visit has moved on by itself.
    if (Boolean(visit.outcome) !== Boolean(this.visit?.outcome)) this.dismiss();
    this.#show(visit);
  }

  dismiss(): void {
    this.failure = undefined;
    this.retry = undefined;
  }

  /** Takes the visitor off the screen. What is still on its way is dropped. */
  clear(): void {
    this.clearings += 1;
    this.#revision += 1;
    this.#forget();
    this.ticks.clear();
    forgetTyping();
    navigation.recount();
  }

  #forget(): void {
    this.visit = this.slip = this.form = this.search = this.number = this.factorId = undefined;
    this.switchingAccount = false;
    this.dismiss();
  }

  #verify(qr_text: string, source: Source): void {
    const fromCamera = source === 'camera';
    const isIdentified = this.openVisit?.evidence && !this.openVisit.obstacle;
    const isUnwanted = isIdentified || !this.gate.isOpen(performance.now());
    if (this.askingBankid || (fromCamera && isUnwanted)) return;
    this.askingBankid = true;
    this.submit({ step: 'bankid', qr_text })
      .catch((thrown) => {
        this.gate.close(performance.now(), Failure.from(thrown).facts.retry_after_seconds ?? 0);
        if (!devices.sighting) this.gate.noteAbsence();
        // The code has gone stale, so trying again means reading a new one.
        this.#report(thrown, fromCamera ? () => this.#scanAgain() : undefined);
      })
      .finally(() => (this.askingBankid = false));
  }

  #scanAgain(): void {
    this.gate.noteAbsence();
    this.dismiss();
  }

  #lookUp(number: string): void {
    this.#attempt(async () => {
      await this.#send({ step: 'look_up', number });
      this.number = number;
    });
  }

  #find(name: string): void {
    if (this.visit?.outcome) this.clear();
    this.dismiss();
    this.search = name;
  }

  async #send(step: Step): Promise<void> {
    if (!this.openVisit && !OPENING_STEPS.includes(step.step)) return;
    const { id } = this.openVisit ?? (await this.#open({}));
    const visit = await this.#ask(call('TakeStep', id, step));
    if (step.step === 'scanned_document') this.form = undefined;
    // A tick may be answered after the list was opened.
    if (step.step !== 'confirm') this.switchingAccount = false;
    this.search = undefined;
    this.#show(visit);
  }

  async #open(given: Partial<NewVisit>): Promise<Visit> {
    const request = { errand: null, booking_id: null, after_visit_id: null, ...given };
    const visit = await this.#ask(call('OpenVisit', request));
    if (this.visit) this.#forget();
    toast.dismiss();
    this.visit = visit;
    return visit;
  }

  async #issue(route: 'CompleteVisit' | 'ReissueCode'): Promise<void> {
    if (!this.visit) return;
    // Whatever the answer, the earlier code may be dead.
    this.slip = undefined;
    const { visit, slip } = await this.#ask(call(route, this.visit.id));
    this.slip = slip ?? undefined;
    this.#show(visit);
  }

  async #reload(): Promise<void> {
    const visit = this.visit
      ? await this.#ask(call('GetVisit', this.visit.id))
      : (await this.#ask(call('GetCurrentVisit'))).visit;
    if (visit) this.#show(visit);
  }

  #show(visit: Visit): void {
    if (visit.outcome?.ending === 'abandoned' && !visit.evidence) return this.#forget();
    if (visit.outcome || (visit.evidence && !this.visit?.evidence)) this.form = undefined;
    this.visit = visit;
  }

  async #ask<T>(request: Promise<T>): Promise<T> {
    const clearings = this.clearings;
    // A late failure is dropped too, or its retry would bring the visitor back.
    await request.catch(ignore);
    if (clearings !== this.clearings) throw new Superseded();
    return request;
  }

  #attempt(task: () => Promise<unknown>): void {
    this.#enqueue(task).catch((thrown) => this.#report(thrown, () => this.#attempt(task)));
  }

  /** One request at a time, in the order they were asked for. */
  #enqueue(task: () => Promise<unknown>): Promise<void> {
    const clearings = this.clearings;
    this.#tasks += 1;
    this.#revision += 1;
    const done = this.#queue
      .then(() => (clearings === this.clearings ? this.#run(task) : undefined))
      .finally(() => (this.#tasks -= 1));
    this.#queue = done.catch(ignore);
    return done;
  }

  async #run(task: () => Promise<unknown>): Promise<void> {
    const clearings = this.clearings;
    const wasOpen = this.openVisit !== undefined;
    try {
      await task();
      this.dismiss();
    } catch (thrown) {
      if (thrown instanceof Superseded) return;
      if (!UNCERTAIN.includes(Failure.from(thrown).code)) throw thrown;
      await this.#reload().catch(ignore);
      if (clearings !== this.clearings) return;
      // An outcome tells its own story.
      if (!(wasOpen && this.visit?.outcome)) throw thrown;
      this.dismiss();
    }
  }

  #fail(code: FailureCode): void {
    if (this.failure?.code !== code) this.#report(new Failure(code));
  }

  #report(thrown: unknown, retry?: () => void): void {
    this.failure = Failure.from(thrown);
    this.retry = retry;
  }
}

export const desk = new Desk();
