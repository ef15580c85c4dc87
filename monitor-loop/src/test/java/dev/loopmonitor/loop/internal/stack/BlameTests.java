package dev.loopmonitor.loop.internal.stack;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.stall.Cause;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class BlameTests {

	private static final String LOOP = "io.netty.channel.nio.NioIoHandler.run java.lang.Thread.run";

	private final TraceReader reader = new TraceReader(List.of("shop"),
			(type, method) -> type.equals("shop.Api") ? "GET /" + method : null, null);

	/** Takes frames as "class.method:line", innermost first. */
	private Sample sample(String frames) {
		return new Sample(this.reader.read(Stream.of((frames + " " + LOOP).split(" ")).map((text) -> {
			String[] parts = text.split(":", -1);
			int dot = parts[0].lastIndexOf('.');
			return new StackTraceElement(parts[0].substring(0, dot), parts[0].substring(dot + 1), "F.java",
					(parts.length > 1) ? Integer.parseInt(parts[1]) : 1);
		}).toArray(StackTraceElement[]::new)), Activity.COMPUTING, 0, 1);
	}

	private Site blame(String... samples) {
		Blame blame = Blame.ofSpan(Stream.of(samples).map(this::sample).toList(), 0);
		return (blame != null) ? blame.site() : null;
	}

	@Test
	void namesTheInnermostFrameThatMostSamplesShareWithItsCommonestLine() {
		Site site = blame("shop.A.a shop.Stock.find:7 shop.Api.get", "java.util.Map.get shop.Stock.find:9 shop.Api.get",
				"java.util.Map.get shop.Stock.find:9 shop.Api.get", "shop.B.b shop.Api.get");
		assertThat(site.frame()).isEqualTo("shop.Stock.find(F.java:9)");
		assertThat(site.operation()).isEqualTo("java.util.Map.get");
		assertThat(site.route()).isEqualTo("GET /get");
	}

	@Test
	void samplesThatDisagreeNameNobody() {
		assertThat(blame("shop.A.a", "shop.B.b")).isNull();
	}

	@Test
	void wrapperUnderEveryTaskIsNotBlamedForAFlood() {
		String wrapper = " reactor.core.publisher.FluxMap.onNext shop.MdcSubscriber.onNext";
		assertThat(Blame.ofManyTasks(
				IntStream.range(0, 10).mapToObj((i) -> sample("shop.Handler" + i + ".run" + wrapper)).toList()))
			.isNull();
		assertThat(Blame.ofManyTasks(Collections.nCopies(10, sample("shop.Mail.send" + wrapper))).site().frame())
			.startsWith("shop.Mail.send");
	}

	@Test
	void decoratorThatCallsEachTaskDirectlyIsNotBlamedForAFlood() {
		String decorator = " shop.Tracing.lambda$install$0 reactor.core.scheduler.SchedulerTask.call";
		assertThat(Blame
			.ofManyTasks(IntStream.range(0, 10).mapToObj((i) -> sample("shop.Job" + i + ".run" + decorator)).toList()))
			.isNull();
	}

	@Test
	void streamIsOneCulpritUnlessOneStepClearlyTakesItsTime() {
		String source = " reactor.core.publisher.FluxMap$MapSubscriber.onNext"
				+ " reactor.core.publisher.FluxIterable$IterableSubscription.slowPath " + Frames.SEND_OPERATOR
				+ "$WriteBarrier.onSubscribe";
		String encode = "org.springframework.http.codec.AbstractJacksonEncoder.encodeStreamingValue" + source;
		String write = "io.netty.channel.epoll.AbstractEpollStreamChannel.doWrite"
				+ " reactor.netty.channel.MonoSendMany$SendManyInner.run";
		assertThat(List.of(blame(encode), blame(write), blame(source.trim()), blame(encode, encode, write),
				blame(encode, encode, encode, encode, write, write)))
			.allMatch(DispatcherSites.STREAM::isSameMethod);
		assertThat(blame(encode, encode, encode, encode, write).frame()).contains("encodeStreamingValue");
		assertThat(blame("org.lib.Hash.of" + source).frame()).startsWith("org.lib.Hash.of");
		assertThat(blame("shop.Row.price " + encode).frame()).startsWith("shop.Row.price");
	}

	@Test
	void socketWriteIsBlamedForASpanButNotForAFlood() {
		String write = "sun.nio.ch.SocketDispatcher.write0 sun.nio.ch.SocketChannelImpl.write"
				+ " io.netty.channel.socket.nio.NioSocketChannel.doWrite";
		assertThat(blame(write).frame()).contains("NioSocketChannel.doWrite(");
		assertThat(Blame.ofManyTasks(Collections.nCopies(10, sample(write)))).isNull();
	}

	@Test
	void operatorThatPassesOneSignalOnHasASiteButNoBlame() {
		String frames = "reactor.core.publisher.MonoFlatMap$FlatMapMain.secondComplete"
				+ " reactor.core.publisher.MonoNext$NextSubscriber.onNext"
				+ " reactor.core.publisher.FluxIterable$IterableSubscription.slowPath"
				+ " reactor.netty.channel.ChannelOperationsHandler.channelRead"
				+ " io.netty.channel.AbstractChannelHandlerContext.fireChannelRead";
		assertThat(sample(frames).trace().sites().get(0).frame()).contains("ChannelOperationsHandler.channelRead(");
		assertThat(blame(frames)).isNull();
	}

	@ParameterizedTest
	@ValueSource(strings = {
			"sun.nio.ch.EPoll.wait sun.nio.ch.SelectorImpl.select io.netty.channel.nio.NioIoHandler.select",
			"io.netty.channel.epoll.Native.epollWait0 io.netty.channel.epoll.EpollIoHandler.epollWait",
			"java.util.concurrent.LinkedBlockingQueue.take io.netty.util.concurrent.SingleThreadEventExecutor.takeTask",
			"java.lang.System.nanoTime io.netty.util.concurrent.SingleThreadEventExecutor.runAllTasks" })
	void loopThatIsPollingOrBetweenTasksHasNoSite(String frames) {
		assertThat(sample(frames).trace().sites()).isEmpty();
	}

	@Test
	void packagePrefixIsNotAMatch() {
		assertThat(blame("shopping.Cart.add shop.Api.get").frame()).startsWith("shop.Api.get");
	}

	@Test
	void generatedClassesAreNotBlamed() {
		assertThat(blame("org.lib.Tx.begin shop.Stock$$SpringCGLIB$$0.find shop.Api.get").frame())
			.startsWith("shop.Api.get");
	}

	@Test
	void lambdaCountsAsItsHandler() {
		assertThat(blame("shop.Api.lambda$list$3 reactor.core.publisher.FluxMap.onNext").route())
			.isEqualTo("GET /list");
	}

	@Test
	void handlerThatCallsAnotherKeepsTheRoute() {
		assertThat(blame("shop.Api.inner shop.Api.outer").route()).isEqualTo("GET /outer");
	}

	@Test
	void requestThatCompletesAnothersSinkIsNotItsRoute() {
		String emitter = " reactor.core.publisher.FluxMap.onNext reactor.core.publisher.Sinks.emit shop.Api.publish";
		assertThat(blame("shop.Api.lambda$listen$0" + emitter).route()).isEqualTo("GET /listen");
		assertThat(blame("shop.Stock.find" + emitter).route()).isNull();
	}

	@Test
	void sharedCodeUnderTwoRoutesHasNone() {
		assertThat(blame("shop.Stock.find shop.Api.a", "shop.Stock.find shop.Api.b").route()).isNull();
	}

	@Test
	void withNoApplicationFrameTheLibrarysEntryIsNamed() {
		String decoder = " org.lib.Decoder.decode org.lib.Decoder.lambda$toMono$0 reactor.core.publisher.FluxMap.onNext";
		Site site = blame("java.lang.String.<init> org.json.Parser.text org.json.Reader.read" + decoder,
				"org.json.Parser.number org.json.Reader.read" + decoder);
		assertThat(site.frame()).startsWith("org.lib.Decoder.decode(");
		assertThat(site.operation()).isEqualTo("org.json.Reader.read");
		assertThat(blame("java.net.Inet6.lookup java.net.InetAddress.getByName io.netty.util.internal.Sockets.resolve")
			.frame()).startsWith("java.net.InetAddress.getByName(");
	}

	@Test
	void deepStackFoldsToAFewLinesThatKeepTheApplication() {
		List<String> stack = sample("java.util.regex.Loop.match ".repeat(3000) + "shop.Api.get:5"
				+ " reactor.core.publisher.FluxMap.onNext".repeat(200))
			.trace()
			.stack();
		assertThat(stack).hasSize(12)
			.containsSubsequence("... 2992 frames of library code", "shop.Api.get(F.java:5)",
					"... 201 frames of Reactor, Netty and reflection code");
	}

	@Test
	void idIsFixedByClassMethodAndCauseAlone() {
		CulpritIds ids = new CulpritIds(getClass().getClassLoader());
		String id = ids.of(blame("shop.Stock.find:7"), Cause.CPU);
		// Users keep ids in their configuration, so this value must never change.
		assertThat(id).isEqualTo("c61454763dd").isEqualTo(ids.of(blame("shop.Stock.find:70"), Cause.CPU));
		assertThat(id).isNotEqualTo(ids.of(blame("shop.Stock.find:7"), Cause.IO))
			.isNotEqualTo(ids.of(blame("shop.Stock.list:7"), Cause.CPU));
	}

	@Test
	void idOfALambdaSurvivesRenumberingAndTellsItFromItsSibling() {
		CulpritIds ids = new CulpritIds(getClass().getClassLoader());
		assertThat(ids.of(blame("shop.Stock.lambda$find$2"), Cause.CPU))
			.isEqualTo(ids.of(blame("shop.Stock.lambda$find$11"), Cause.CPU));
		assertThat(Stream.of(shop.Shop.class.getDeclaredMethods())
			.filter((method) -> method.getName().startsWith("lambda$routes$"))
			.map((method) -> ids.of(blame("shop.Shop." + method.getName()), Cause.CPU))).hasSize(2)
			.doesNotHaveDuplicates();
	}

	@ParameterizedTest
	@ValueSource(strings = { "TimedEventLoop", "TimedHandle", "TimedHandler" })
	void ourOwnLoopsAreNeverTheApplication(String name) throws ClassNotFoundException {
		Class<?> type = Class.forName(MonitoredLoops.class.getPackageName() + "." + name);
		assertThat(new TraceReader(List.of(), (owner, method) -> null, null).isApplicationClass(type.getName()))
			.isFalse();
	}

}
