import { schedule } from "./schedule";

const HOUR = 3_600_000;

beforeEach(() => void jest.useFakeTimers({ now: new Date(2030, 0, 1, 0, 30) }));
afterEach(() => void jest.useRealTimers());

test("a job runs at its times, never twice at once, and again after a failure", async () => {
  const started: number[] = [];
  const errors: unknown[] = [];
  const job = async () => {
    started.push(new Date().getHours());
    if (started.length === 1) await new Promise((resolve) => setTimeout(resolve, 1.5 * HOUR));
    if (started.length === 2) throw new Error("bad night");
  };
  const timer = schedule("0 * * * *", job, (error) => errors.push(error));
  expect(timer.next()).toEqual(new Date(2030, 0, 1, 1));
  await jest.advanceTimersByTimeAsync(4 * HOUR);
  timer.stop();
  await jest.advanceTimersByTimeAsync(2 * HOUR);
  expect(started).toEqual([1, 3, 4]);
  expect(errors).toEqual([new Error("bad night")]);
  expect(timer.next()).toBeNull();
});

test.each(["", "nightly", "61 3 * * *", "03:00", "2031-01-01T03:00:00", "0 3 31 2 *"])(
  "%j is refused",
  (cron) => {
    expect(() =>
      schedule(
        cron,
        async () => {},
        () => {},
      ),
    ).toThrow(expect.objectContaining({ name: "UserError" }));
  },
);
