import { Field, Slider } from "@fluentui/react-components";
import { type ReactElement, useEffect, useMemo, useState } from "react";
import { Chart } from "../charts/Chart";
import { lifeOf } from "../inputs/levels";
import { duration } from "../numbers";
import { ChoiceField, type Options, useChoice } from "../parts/Fields";
import { Message } from "../parts/Message";
import { Section } from "../parts/Results";
import { WriteButton } from "../parts/Writer";
import { surfaceFigure } from "./figures";
import type { Review } from "./review";
import { surfaceSheet } from "./sheets";
import { type Surface, type SurfaceName, surfaceOf, SURFACES, TIME_STEPS, timeAt } from "./surface";

const OPTIONS: Options = Object.entries(SURFACES).map(([name, { label }]) => [name, label]);

export function SurfaceView({ review }: { review: Review }): ReactElement {
  const name = useChoice("surface", OPTIONS) as SurfaceName;
  const [step, setStep] = useState(0);
  const time = timeAt(review, name, step);
  const [surface, setSurface] = useState<Surface>();
  const [problem, setProblem] = useState<string>();

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    setProblem(undefined);
    surfaceOf(review, name, time, { signal }).then(
      (made) => signal.aborted || setSurface(made),
      (error: Error) => signal.aborted || setProblem(error.message),
    );
    return () => controller.abort();
  }, [review, name, time]);

  const figure = useMemo(() => surface && surfaceFigure(review, surface), [review, surface]);
  const isBehind = surface?.name !== name || surface.time !== time;
  const life = lifeOf(review.trades);
  const when = `${time === 0 ? "Today" : `In ${duration(time, life)}`}, with ${duration(life - time, life)} left`;
  return (
    <Section title="Surface">
      <ChoiceField name="surface" label="Show" options={OPTIONS} />
      <Field className="xg-field" size="small" label="Time">
        <Slider
          size="small"
          min={0}
          max={TIME_STEPS - 1}
          value={step}
          aria-valuetext={when}
          onChange={(_, { value }) => setStep(value)}
        />
      </Field>
      <p className="xg-note">
        {when}.{isBehind && !problem && " Calculating…"}
      </p>
      {problem ? (
        <Message intent="warning">{problem}</Message>
      ) : (
        <div className="xg-surface" aria-busy={isBehind}>
          {figure && <Chart figure={figure} />}
        </div>
      )}
      <WriteButton label="Write the surface" plan={() => surfaceSheet(review, name, time)} />
    </Section>
  );
}
