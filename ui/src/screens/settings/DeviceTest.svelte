<!-- @component Shows what each device reads, without passing it on to the visit. -->
<script lang="ts">
  import Card from '../../design/Card.svelte';
  import Notice from '../../design/Notice.svelte';
  import CameraView from '../../parts/CameraView.svelte';
  import type { Input } from '../../shell/types';
  import { onInput, type InputSource } from '../../state/inputs.svelte';
  import { errors } from '../../text/errors';
  import { country, identityNumber } from '../../text/format';
  import { codeKinds } from '../../text/terms';
  import { kinds, sources, t } from './texts';

  let last = $state.raw<{ input: Input; source: InputSource }>();

  onInput((input, source) => {
    last = { input, source };
    return true;
  });

  function describe(input: Input): string {
    switch (input.kind) {
      case 'bankid':
        return '';
      case 'mrz':
        return `${input.surname} · ${input.document_number} · ${country(input.issuer)}`;
      case 'number':
        return identityNumber(input.number);
      case 'code':
        return codeKinds[input.code_kind];
      case 'name':
        return input.text;
      case 'error':
        return errors[input.code];
    }
  }
</script>

<Card title={t.tryTitle}>
  <p class="muted">{t.tryText}</p>
  <CameraView caption={t.tryCamera} />
  {#if last}
    <Notice tone={last.input.kind === 'error' ? 'warning' : 'good'}>
      <p><strong>{kinds[last.input.kind]}</strong> · {sources[last.source]}</p>
      <p>{describe(last.input)}</p>
    </Notice>
  {/if}
</Card>
