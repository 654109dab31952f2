<!-- @component Opens the system's browser, and waits for the operator to sign in there. -->
<script lang="ts">
  import { onMount } from 'svelte';

  import Button from '../design/Button.svelte';
  import Dialog from '../design/Dialog.svelte';
  import Problem from '../design/Problem.svelte';
  import Spinner from '../design/Spinner.svelte';
  import { shell } from '../shell/commands';
  import { Failure, ignore } from '../shell/failure';
  import { server } from '../state/server.svelte';
  import { common } from '../text/common';
  import { t } from './texts';

  interface Props {
    title: string;
    stepUp?: boolean;
    onclose: () => void;
  }

  const { title, stepUp = false, onclose }: Props = $props();

  let failure = $state.raw<Failure>();
  /** A new attempt cancels the one before, so only the latest attempt's failure is shown. */
  let latest = 0;

  async function start() {
    const attempt = ++latest;
    const close = onclose;
    failure = undefined;
    try {
      server.begin(await shell.signIn(stepUp));
      close();
    } catch (thrown) {
      if (attempt === latest) failure = Failure.from(thrown);
    }
  }

  onMount(() => {
    void start();
    return () => void shell.cancelSignIn().catch(ignore);
  });
</script>

<Dialog {title} {onclose}>
  {#if failure}
    <Problem {failure} />
  {:else}
    <p class="row" role="status"><Spinner /> {t.inBrowser}</p>
    {#if stepUp}<p class="muted">{t.stepUpText}</p>{/if}
  {/if}
  <footer class="row">
    <Button keys="Escape" onclick={onclose}>{common.cancel}</Button>
    <Button kind={failure ? 'primary' : 'plain'} keys="Alt+R" onclick={start}>
      {failure ? common.tryAgain : t.openAgain}
    </Button>
  </footer>
</Dialog>

<style>
  footer {
    justify-content: end;
  }
</style>
