<!-- @component The owner's earlier identity numbers, which can be attested or withdrawn (E4). -->
<script lang="ts">
  import Badge from '../../design/Badge.svelte';
  import Button from '../../design/Button.svelte';
  import Card from '../../design/Card.svelte';
  import Field from '../../design/Field.svelte';
  import FormDialog from '../../design/FormDialog.svelte';
  import type { AccountPage } from '../../shell/types';
  import { call, server } from '../../state/server.svelte';
  import { identityNumber } from '../../text/format';
  import { t } from './texts';

  type Route = 'AttestNumber' | 'WithdrawNumber';

  const { page, onchange }: { page: AccountPage; onchange: () => Promise<void> } = $props();

  let asking = $state<{ route: Route; number: string }>();
  let note = $state('');

  function ask(route: Route, number: string) {
    asking = { route, number };
    note = '';
  }

  async function decide(route: Route, number: string) {
    await call(route, page.account.id, { number, note });
    await onchange();
  }
</script>

<Card title={t.earlierNumbers}>
  <ul class="lines">
    {#each page.earlier_numbers as { number, counts } (number)}
      <li>
        <p class="grow row">
          <span>{identityNumber(number)}</span>
          <Badge tone={counts ? 'good' : 'warning'}>{counts ? t.counts : t.doesNotCount}</Badge>
        </p>
        {#if server.may('administer_accounts')}
          {#if !counts}
            <Button small onclick={() => ask('AttestNumber', number)}>{t.attest}</Button>
          {/if}
          <Button small onclick={() => ask('WithdrawNumber', number)}>{t.withdraw}</Button>
        {/if}
      </li>
    {/each}
  </ul>
</Card>

{#if asking}
  {@const { route, number } = asking}
  {@const attests = route === 'AttestNumber'}
  <FormDialog
    title={(attests ? t.attestTitle : t.withdrawTitle)(identityNumber(number))}
    text={attests ? t.attestText : t.withdrawText}
    action={attests ? t.attestAction : t.withdrawAction}
    danger={!attests}
    submit={() => decide(route, number)}
    onclose={() => (asking = undefined)}
  >
    <Field name="note" label={t.grounds} bind:value={note} />
  </FormDialog>
{/if}
