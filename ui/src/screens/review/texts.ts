import { texts } from '../../text/language';

/** The texts of the Review screen. */
export const t = texts({
  title: ['Att granska', 'Review'],
  heading: ['Att granska', 'Needs review'],
  show: ['Visa', 'Show'],
  waiting: ['Väntar', 'Waiting'],
  done: ['Granskade', 'Signed off'],
  empty: ['Inget väntar på granskning', 'Nothing needs review'],
  emptyText: [
    'Här hamnar sådant som misstänkta förfalskningar, riskbedömningar och arbete utanför öppettid.',
    'Suspected forgeries, risk assessments, work outside opening hours and the like turn up here.',
  ],
  noneDone: ['Inget är granskat än', 'Nothing has been signed off'],
  noneDoneText: [
    'Det som kvitteras eller återtas står kvar här, med sin kommentar.',
    'What is signed off or undone stays here, with its comment.',
  ],
});
