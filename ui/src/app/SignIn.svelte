<!-- @component Enrols the desk, and then signs operators in through the system's browser. -->
<script lang="ts">
  import LogIn from '@lucide/svelte/icons/log-in';

  import Button from '../design/Button.svelte';
  import Field from '../design/Field.svelte';
  import Form from '../design/Form.svelte';
  import Loaded from '../design/Loaded.svelte';
  import BrowserSignIn from '../parts/BrowserSignIn.svelte';
  import { shell } from '../shell/commands';
  import { Resource } from '../state/loading.svelte';
  import { t } from './texts';

  const desk = new Resource(async () => ({ name: await shell.deskName() }));
  let token = $state('');
  let signingIn = $state(false);

  async function enrol() {
    await shell.enrol(token);
    token = '';
    await desk.reload();
  }

  function stop() {
    signingIn = false;
    void desk.reload();
  }
</script>

<Loaded resource={desk}>
  {#snippet children({ name })}
    {#if name}
      <h1>{name}</h1>
      <p class="muted">{t.signInText}</p>
      <div>
        <Button kind="primary" icon={LogIn} keys="Enter" onclick={() => (signingIn = true)}>
          {t.signIn}
        </Button>
      </div>
    {:else}
      <h1>{t.enrolTitle}</h1>
      <Form submit={enrol}>
        <Field name="token" label={t.enrolToken} hint={t.enrolHint} bind:value={token} />
        <div><Button type="submit" kind="primary" keys="Enter">{t.enrol}</Button></div>
      </Form>
    {/if}
  {/snippet}
</Loaded>

{#if signingIn}<BrowserSignIn title={t.signIn} onclose={stop} />{/if}
