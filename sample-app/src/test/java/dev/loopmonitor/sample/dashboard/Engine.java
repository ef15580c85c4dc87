package dev.loopmonitor.sample.dashboard;

import java.io.File;
import java.util.stream.Stream;

/** The browsers in which every test runs. */
enum Engine {

	CHROMIUM, FIREFOX;

	/**
	 * Finds a program on the path. Selenium is given each one, so that it downloads none.
	 */
	static File program(String name) {
		return Stream.of(System.getenv("PATH").split(File.pathSeparator))
			.map((directory) -> new File(directory, name))
			.filter(File::canExecute)
			.findFirst()
			.orElseThrow(() -> new AssertionError(name + " is not on the PATH. .ci/run installs it."));
	}

}
