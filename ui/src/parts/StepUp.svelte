<!-- @component Raises the sign-in to AL3, for an operator whose account allows it. -->
<script lang="ts">
  import ChevronsUp from '@lucide/svelte/icons/chevrons-up';

  import Button from '../design/Button.svelte';
  import FormDialog from '../design/FormDialog.svelte';
  import { shell } from '../shell/commands';
  import { server } from '../state/server.svelte';
  import BrowserSignIn from './BrowserSignIn.svelte';
  import { t } from './texts';

  const { keys }: { keys?: string } = $props();
  let asking = $state(false);

  async function stepUp() {
    if (!server.session) return;
    const { username, desk } = server.session;
    server.begin(await shell.practiceSignIn({ username, desk, multi_factor: true }));
  }
</script>

{#if server.session?.can_step_up}
  <Button small icon={ChevronsUp} {keys} onclick={() => (asking = true)}>{t.stepUp}</Button>
{/if}
{#if asking && !server.site?.practice}
  <BrowserSignIn title={t.stepUp} stepUp onclose={() => (asking = false)} />
{:else if asking}
  <FormDialog
    title={t.stepUp}
    text={t.stepUpText}
    action={t.stepUpAction}
    submit={stepUp}
    onclose={() => (asking = false)}
  />
{/if}
