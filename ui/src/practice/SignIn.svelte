<!-- @component Signs in as one of practice mode's operators. -->
<script lang="ts">
  import Badge from '../design/Badge.svelte';
  import Checkbox from '../design/Checkbox.svelte';
  import Choice from '../design/Choice.svelte';
  import ChoiceKeys from '../design/ChoiceKeys.svelte';
  import Loaded from '../design/Loaded.svelte';
  import Options from '../design/Options.svelte';
  import { shell } from '../shell/commands';
  import { Resource } from '../state/loading.svelte';
  import { call, server } from '../state/server.svelte';
  import { toast } from '../state/toast.svelte';
  import { localized } from '../text/language';
  import { levelName } from '../text/terms';
  import { t } from './texts';

  const staff = new Resource(() => call('ListPracticeOperators'));
  let desk = $derived(staff.value?.desks[0] ?? '');
  let multi_factor = $state(true);

  async function signIn(username: string) {
    server.begin(await shell.practiceSignIn({ username, desk, multi_factor }));
    toast.dismiss();
  }
</script>

<div class="row">
  <h1 class="grow">{t.signInTitle}</h1>
  <ChoiceKeys />
</div>
<Loaded resource={staff}>
  {#snippet children({ operators, desks })}
    <div class="columns">
      {#each operators as { username, name, story, level } (username)}
        <Choice
          title={name}
          text={localized(story)}
          onclick={() => signIn(username).catch(toast.fail)}
        >
          {#if level}<Badge>{levelName(level)}</Badge>{/if}
        </Choice>
      {/each}
    </div>
    <footer class="row">
      <Options legend={t.desk} options={desks.map((name) => [name, name])} bind:value={desk} />
      <Checkbox label={t.multiFactor} bind:checked={multi_factor} />
    </footer>
  {/snippet}
</Loaded>

<style>
  .columns {
    --column: 20rem;
    gap: var(--space-1) var(--space-6);
  }

  footer {
    align-items: end;
    justify-content: space-between;
    padding-top: var(--space-4);
    border-top: var(--border);
  }
</style>
