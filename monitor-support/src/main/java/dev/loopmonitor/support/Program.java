package dev.loopmonitor.support;

import java.io.File;

/**
 * The running program, which gives Hastur and Ecology their default names.
 *
 * @param path as it was launched, so possibly relative
 */
public record Program(String path) {

	public static Program running() {
		return launchedBy(System.getProperty("sun.java.command", ""), System.getProperty("java.class.path", ""));
	}

	public static Program launchedBy(String command, String classPath) {
		// With -jar the class path is that one jar, which tells where a path with spaces
		// ends and the arguments begin.
		if (!classPath.isEmpty() && (command.equals(classPath) || command.startsWith(classPath + " "))) {
			return new Program(classPath);
		}
		String first = command.split(" ", 2)[0];
		if (first.endsWith(".jar") || first.endsWith(".war")) {
			return new Program(first);
		}
		return new Program(first.isEmpty() ? "java" : first.substring(first.lastIndexOf('.') + 1));
	}

	public String name() {
		return new File(this.path).getName();
	}

	public String directory() {
		String parent = new File(this.path).getParent();
		return (parent != null) ? parent : ".";
	}

	public String ecologyFile() {
		String name = name();
		int dot = name.lastIndexOf('.');
		return new File(new File(this.path).getParent(), ((dot > 0) ? name.substring(0, dot) : name) + ".ecology")
			.getPath();
	}

}
