package shop;

import java.util.List;

/** Stands for an application. Each method puts its own frame under the given code. */
public final class Shop {

	private Shop() {
	}

	public static void checkout(Runnable code) {
		code.run();
	}

	public static void reserve(Runnable code) {
		code.run();
	}

	public static void price(Runnable code) {
		code.run();
	}

	public static List<Runnable> routes(Runnable code) {
		return List.of(() -> reserve(code), () -> price(code));
	}

}
