package dev.loopmonitor.api;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;

/**
 * Looks for {@code @since} in the sources of a checkout. Three kinds of member need none:
 * one that the compiler writes, one that overrides, and the accessors of configuration
 * properties, whose API is the property's name.
 */
final class SinceTags {

	private final Path checkout;

	SinceTags(Path checkout) {
		this.checkout = checkout;
	}

	boolean isMissingOnType(String type) {
		Source source = parse(type);
		return !source.hasSince(source.type());
	}

	/** Tells overloads apart by the number of their parameters only. */
	boolean isMissingOnMethod(String type, String name, int parameters) {
		return isMissingOnMember(type,
				(member) -> member instanceof MethodTree method && method.getName().contentEquals(name)
						&& method.getParameters().size() == parameters
						&& !hasAnnotation(method.getModifiers(), "Override"));
	}

	boolean isMissingOnField(String type, String name) {
		return isMissingOnMember(type,
				(member) -> member instanceof VariableTree field && field.getName().contentEquals(name));
	}

	private boolean isMissingOnMember(String type, Predicate<Tree> matches) {
		Source source = parse(type);
		List<? extends Tree> members = source.type().getMembers().stream().filter(matches).toList();
		return !source.isConfigurationProperties() && !members.isEmpty()
				&& members.stream().noneMatch(source::hasSince);
	}

	private Source parse(String binaryName) {
		String[] names = binaryName.split("\\$", -1);
		JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
		try (Stream<Path> modules = Files.list(this.checkout);
				StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
			Path file = modules.map((module) -> module.resolve("src/main/java/" + names[0].replace('.', '/') + ".java"))
				.filter(Files::exists)
				.findFirst()
				.orElseThrow(() -> new IllegalStateException(binaryName + " has no source. Is its jar out of date?"));
			JavacTask task = (JavacTask) compiler.getTask(null, files, null, null, null,
					files.getJavaFileObjects(file));
			CompilationUnitTree unit = task.parse().iterator().next();
			ClassTree outermost = find(unit.getTypeDecls(), names[0].substring(names[0].lastIndexOf('.') + 1));
			ClassTree type = outermost;
			for (int i = 1; i < names.length; i++) {
				type = find(type.getMembers(), names[i]);
			}
			return new Source(Trees.instance(task), unit, outermost, type);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	private static ClassTree find(List<? extends Tree> members, String name) {
		return members.stream()
			.filter(ClassTree.class::isInstance)
			.map(ClassTree.class::cast)
			.filter((type) -> type.getSimpleName().contentEquals(name))
			.findFirst()
			.orElseThrow();
	}

	private static boolean hasAnnotation(ModifiersTree modifiers, String name) {
		return modifiers.getAnnotations().stream().anyMatch((tree) -> tree.getAnnotationType().toString().equals(name));
	}

	private record Source(Trees trees, CompilationUnitTree unit, ClassTree outermost, ClassTree type) {

		boolean hasSince(Tree declaration) {
			String comment = this.trees.getDocComment(TreePath.getPath(this.unit, declaration));
			return Objects.toString(comment, "").contains("@since ");
		}

		boolean isConfigurationProperties() {
			return hasAnnotation(this.outermost.getModifiers(), "ConfigurationProperties");
		}

	}

}
