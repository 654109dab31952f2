import CircleAlert from '@lucide/svelte/icons/circle-alert';
import CircleCheck from '@lucide/svelte/icons/circle-check';
import CircleDashed from '@lucide/svelte/icons/circle-dashed';
import Info from '@lucide/svelte/icons/info';
import TriangleAlert from '@lucide/svelte/icons/triangle-alert';

/** Status is never shown by colour alone, so each tone has an icon. */
export const toneIcons = {
  neutral: CircleDashed,
  accent: Info,
  good: CircleCheck,
  warning: TriangleAlert,
  bad: CircleAlert,
};

/** The kind of a status, which decides its colour and icon. */
export type Tone = keyof typeof toneIcons;
