/** The shell's commands. Nothing else in the UI talks to Tauri. */
import { Channel, invoke, type InvokeArgs } from '@tauri-apps/api/core';

import type {
  DeviceEvent,
  DeviceList,
  Endpoints,
  ErrorCode,
  HeldUp,
  Input,
  InputError,
  Lockdown,
  LogExport,
  PracticeCredentials,
  Problem,
  ServerAddress,
  Session,
  Settings,
  TextFile,
} from './types';

export type FailureCode =
  ErrorCode | InputError | 'desk_failed' | 'desk_occupied' | 'input_unwanted' | 'printer_failed';

/** Why something was not done: the server's problem, a text that cannot be used, or this machine. */
export class Failure extends Error {
  constructor(
    readonly code: FailureCode,
    readonly facts: Partial<Problem> = {},
  ) {
    super(code);
  }

  static from(thrown: unknown): Failure {
    if (thrown instanceof Failure) return thrown;
    if (typeof thrown === 'object' && thrown !== null && 'status' in thrown) {
      const problem = thrown as Problem;
      return new Failure(problem.code, problem);
    }
    return new Failure('desk_failed', { detail: String(thrown) });
  }
}

async function command<T>(name: string, parameters?: InvokeArgs): Promise<T> {
  try {
    return await invoke<T>(name, parameters);
  } catch (thrown) {
    throw Failure.from(thrown);
  }
}

export const shell = {
  call: <R extends keyof Endpoints>(route: R, id: string, input: unknown) =>
    command<Endpoints[R]['output']>('call', { route, id, input }),
  serverAddress: () => command<ServerAddress>('server_address'),
  chooseServer: (address: string) => command<null>('choose_server', { address }),
  practiceSignIn: (credentials: PracticeCredentials) =>
    command<Session>('practice_sign_in', { credentials }),
  deskName: () => command<string | null>('desk_name'),
  enrol: (token: string) => command<null>('enrol', { token }),
  signIn: (stepUp: boolean) => command<Session>('sign_in', { stepUp }),
  cancelSignIn: () => command<null>('cancel_sign_in'),
  signOut: () => command<unknown>('sign_out'),

  listDevices: () => command<DeviceList>('list_devices'),
  watchDevices: (listener: (event: DeviceEvent) => void) =>
    command<null>('watch_devices', { events: new Channel(listener) }),
  startCamera: (device: string | null, practice: boolean) =>
    command<null>('start_camera', { device, practice }),
  stopCamera: () => command<null>('stop_camera'),
  nextFrame: () => command<ArrayBuffer>('next_frame'),
  holdUp: (thing: HeldUp | null) => command<null>('hold_up', { thing }),
  understand: (text: string, wedge: boolean) => command<Input>('understand_text', { text, wedge }),

  getLockdown: () => command<Lockdown>('get_lockdown'),
  printDirectly: () => command<boolean>('print_directly'),
  getSettings: () => command<Settings>('get_settings'),
  saveSettings: (settings: Settings) => command<null>('save_settings', { settings }),
  openLink: (address: string) => command<null>('open_link', { address }),
  exportLog: (wanted: LogExport, onrows: (rows: number) => void) =>
    command<string>('export_log', { export: wanted, progress: new Channel(onrows) }),
  saveDownload: (file: TextFile) => command<string>('save_download', { file }),
};
