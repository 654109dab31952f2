<!-- @component The dialog that sets a staff member's grants and scope. -->
<script lang="ts">
  import { untrack } from 'svelte';

  import Checkbox from '../../design/Checkbox.svelte';
  import Field from '../../design/Field.svelte';
  import FormDialog from '../../design/FormDialog.svelte';
  import Options from '../../design/Options.svelte';
  import type { AccountKind, Grant, StaffMember } from '../../shell/types';
  import { call } from '../../state/server.svelte';
  import { common } from '../../text/common';
  import { accountKinds, grants } from '../../text/terms';
  import { t } from './texts';

  interface Props {
    member: StaffMember;
    units: string[];
    onsaved: () => Promise<void>;
    onclose: () => void;
  }

  const props: Props = $props();
  const { member, units } = untrack(() => ({ ...props }));

  const draft = $state({
    grants: (Object.keys(grants) as Grant[]).map((grant) => {
      const held = member.grants.find((it) => it.grant === grant);
      return { grant, ticked: Boolean(held), lastDay: held?.last_day ?? '' };
    }),
    kinds: boxes(Object.keys(accountKinds) as AccountKind[], member.scope.kinds),
    everyUnit: member.scope.units === null,
    units: boxes(units, member.scope.units ?? []),
    note: '',
  });

  function boxes<T>(offered: T[], chosen: T[]) {
    const values = [...offered, ...chosen.filter((value) => !offered.includes(value))];
    return values.map((value) => ({ value, ticked: chosen.includes(value) }));
  }

  function ticked<T>(some: { value: T; ticked: boolean }[]): T[] {
    return some.filter((box) => box.ticked).map((box) => box.value);
  }

  async function save() {
    await call('SetPowers', member.account_id, {
      grants: draft.grants
        .filter((row) => row.ticked)
        .map(({ grant, lastDay }) => ({ grant, last_day: lastDay.trim() || null })),
      scope: { kinds: ticked(draft.kinds), units: draft.everyUnit ? null : ticked(draft.units) },
      note: draft.note,
      revision: member.revision,
    });
    await props.onsaved();
  }
</script>

<FormDialog
  title="{member.name} · {member.username}"
  action={common.save}
  wide
  submit={save}
  onclose={props.onclose}
>
  <div class="halves">
    <fieldset>
      <legend class="small grant"><span>{t.grants}</span><span>{t.lastDayHeading}</span></legend>
      {#each draft.grants as row (row.grant)}
        <div class="grant">
          <Checkbox label={grants[row.grant]} bind:checked={row.ticked} />
          {#if row.ticked}
            <Field
              name={row.grant}
              label={t.lastDay(grants[row.grant])}
              optional
              bind:value={row.lastDay}
            />
          {/if}
        </div>
      {/each}
      <p class="small muted">{t.lastDayHint}</p>
    </fieldset>
    <div class="stack">
      <fieldset>
        <legend class="small">{t.kinds}</legend>
        {#each draft.kinds as box (box.value)}
          <Checkbox label={accountKinds[box.value]} bind:checked={box.ticked} />
        {/each}
      </fieldset>
      <Options
        legend={t.units}
        options={[
          [true, t.allUnits],
          [false, t.someUnits],
        ]}
        bind:value={draft.everyUnit}
      />
      {#if !draft.everyUnit}
        <div class="units">
          {#each draft.units as box (box.value)}
            <Checkbox label={box.value} bind:checked={box.ticked} />
          {/each}
        </div>
      {/if}
    </div>
  </div>
  <Field name="note" label={t.why} bind:value={draft.note} />
</FormDialog>

<style>
  .halves {
    display: grid;
    grid-template-columns: 4fr 3fr;
    gap: var(--space-5);
  }

  legend {
    margin-bottom: var(--space-1);
    font-weight: 550;
  }

  .grant {
    display: grid;
    grid-template-columns: 1fr 8.5rem;
    align-items: center;
    gap: var(--space-4);
    min-height: 2.625rem;
  }

  legend.grant {
    width: 100%;
    min-height: 0;
  }

  /* The box beside the field says what it is for. */
  .grant :global(label[for]) {
    position: absolute;
    clip-path: inset(50%);
  }

  .units {
    max-height: 9rem;
    padding-inline: var(--space-2);
    overflow-y: auto;
  }
</style>
