package dev.loopmonitor.benchmarks.harness;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;

import dev.loopmonitor.benchmarks.harness.Readings.Change;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/**
 * A measurement that is started from the command line. Tables go to standard output and
 * progress to standard error. The exit status is 1 if a check failed.
 */
@Command(mixinStandardHelpOptions = true, showDefaultValues = true)
public abstract class Run implements Callable<Integer> {

	private final List<String> failures = new ArrayList<>();

	private final List<String> doubts = new ArrayList<>();

	/** Parses the options, measures, and ends the JVM with all that it started. */
	protected static void launch(Run run, String[] args) {
		Locale.setDefault(Locale.ROOT);
		Runtime.getRuntime()
			.addShutdownHook(
					new Thread(() -> ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly)));
		System.exit(new CommandLine(run).setCommandName(run.getClass().getSimpleName())
			.setCaseInsensitiveEnumValuesAllowed(true)
			.execute(args));
	}

	@Override
	public final Integer call() throws Exception {
		measure();
		this.doubts.forEach((doubt) -> System.out.println("INCONCLUSIVE: " + doubt));
		this.failures.forEach((failure) -> System.out.println("FAILED: " + failure));
		return this.failures.isEmpty() ? 0 : 1;
	}

	protected abstract void measure() throws Exception;

	/** Notes a failure unless the condition holds. The run goes on. */
	protected final void check(boolean holds, String failure) {
		if (!holds) {
			this.failures.add(failure);
		}
	}

	/** Marks the run as inconclusive unless the condition holds. */
	protected final void doubtUnless(boolean holds, String doubt) {
		if (!holds) {
			this.doubts.add(doubt);
		}
	}

	/** Holds a difference to a limit, or says that its control is too noisy to tell. */
	protected final void checkLimit(Change change, Change control, double limitPercent, String where) {
		String figures = where + change.precisely() + " against a limit of " + limitPercent + "%, with a control of "
				+ control.precisely();
		boolean surelyOver = change.percent() - change.margin() > limitPercent;
		if (control.noise() > limitPercent && !surelyOver) {
			this.doubts.add(figures);
		}
		else {
			check(change.percent() <= limitPercent, figures);
		}
	}

	/** Holds a difference below a peer's, or says that the two are too close to tell. */
	protected final void checkBelow(Change ours, Change theirs, String where) {
		String figures = where + ours.precisely() + " against " + theirs.precisely();
		if (Math.abs(ours.percent() - theirs.percent()) < Math.hypot(ours.margin(), theirs.margin())) {
			this.doubts.add(figures);
		}
		else {
			check(ours.percent() < theirs.percent(), figures);
		}
	}

	protected static void progress(String text) {
		System.err.println(text);
	}

}
