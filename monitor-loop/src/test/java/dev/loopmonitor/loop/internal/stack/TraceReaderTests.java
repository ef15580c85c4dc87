package dev.loopmonitor.loop.internal.stack;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.embedded.EmbeddedChannel;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import shop.Signals;

import static org.assertj.core.api.Assertions.assertThat;

/** Reads real stacks of Reactor and Netty. This class stands for a library. */
class TraceReaderTests {

	private static final String WORK = TraceReaderTests.class.getName() + ".work(";

	private final TraceReader reader = new TraceReader(List.of("shop"), (type, method) -> null, null);

	private volatile StackTraceElement[] stack;

	private <T> T work(T value) {
		this.stack = new Throwable().getStackTrace();
		return value;
	}

	private List<String> applicationSites() {
		assertThat(this.stack).anyMatch((frame) -> frame.getClassName().startsWith("shop."));
		return this.reader.read(this.stack)
			.sites()
			.stream()
			.filter(Site::application)
			.map((site) -> Frames.method(site.element()))
			.toList();
	}

	/** Returns the stack as it was just before Reactor called this class. */
	private StackTraceElement[] inReactor() {
		return Arrays.stream(this.stack)
			.dropWhile((frame) -> !frame.getClassName().startsWith("reactor."))
			.takeWhile((frame) -> !frame.getClassName().equals(getClass().getName()))
			.toArray(StackTraceElement[]::new);
	}

	@Test
	void nestedSubscribersAndTheirOperatorAreSkipped() {
		new Signals.Carried<>(Flux.range(0, 1).hide(), Signals::idle).map(this::work).subscribe();
		assertThat(applicationSites()).isEmpty();
		Trace trace = this.reader.read(this.stack);
		assertThat(trace.sites().get(0).frame()).startsWith(WORK);
		assertThat(trace.stack()).noneMatch((line) -> line.startsWith("shop."))
			.anyMatch((line) -> line.endsWith("pass-through code"));
	}

	@Test
	void subscriberThatWorksInItsOwnOnNextIsNamed() {
		new Signals.Carried<>(Flux.range(0, 1).hide(), this::work).subscribe();
		assertThat(applicationSites()).containsExactly("shop.Signals$Carrier.onNext");
	}

	@Test
	void scheduleHookIsSkipped() {
		Schedulers.onScheduleHook("carrier", (task) -> Signals.decorate(Signals.decorate(task)));
		try {
			Mono.delay(Duration.ofMillis(1)).map(this::work).block();
		}
		finally {
			Schedulers.resetOnScheduleHook("carrier");
		}
		assertThat(applicationSites()).isEmpty();
	}

	@Test
	void codeThatStartsWorkIsNamedEvenWhenAnOperatorCallsIt() {
		Flux<Integer> work = Flux.range(0, 1).map(this::work);
		Flux.just(work).doOnNext(Signals::subscribe).subscribe();
		assertThat(applicationSites()).containsExactly("shop.Signals.subscribe");
		Flux.just(work).doOnNext(Signals::block).subscribe();
		assertThat(applicationSites()).containsExactly("shop.Signals.block");
		Flux.create(Signals::emit).map(this::work).subscribe();
		assertThat(applicationSites()).containsExactly("shop.Signals.emit");
		Flux.<Runnable>just(() -> work(1)).doOnNext(Signals::request).subscribe();
		assertThat(applicationSites()).containsExactly("shop.Signals.request");
	}

	@Test
	void nettyHandlerIsNamedOnlyForWhatItStarts() {
		new EmbeddedChannel(new Signals.Relay(), new ChannelInboundHandlerAdapter() {
			@Override
			public void channelRead(ChannelHandlerContext context, Object message) {
				work(message);
			}
		}).writeInbound("read");
		assertThat(applicationSites()).isEmpty();
		new EmbeddedChannel(new ChannelOutboundHandlerAdapter() {
			@Override
			public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
				work(message);
			}
		}, new Signals.Relay(), new Signals.Echo()).writeInbound("read");
		assertThat(applicationSites()).containsExactly("shop.Signals$Echo.channelRead");
	}

	@Test
	void reactorsOwnWorkIsChargedToItsLoopAndStaysInTheStack() {
		Flux.range(0, 2).hide().map((i) -> i + 1).filter((i) -> work(i) < 0).map((i) -> i + 1).subscribe();
		StackTraceElement[] frames = inReactor();
		Trace trace = this.reader.read(frames);
		assertThat(trace.sites().get(0).frame()).contains("FluxRange$RangeSubscription.fastPath(");
		assertThat(trace.stack()).startsWith(Stream.of(frames).limit(8).map(Frames::text).toArray(String[]::new));
	}

	@Test
	void stackKeepsTheOperatorThatNeededAClass() {
		Flux.range(0, 2).hide().map(this::work).subscribe();
		StackTraceElement[] frames = inReactor();
		Trace trace = this.reader.read(Stream.concat(
				Stream.of(new StackTraceElement("org.boot.Loader", "findClass", "Loader.java", 1),
						new StackTraceElement("java.lang.ClassLoader", "loadClass", "ClassLoader.java", 1)),
				Stream.of(frames))
			.toArray(StackTraceElement[]::new));
		assertThat(trace.classLoading()).isTrue();
		assertThat(trace.stack()).contains(Frames.text(frames[0]), Frames.text(frames[1]));
	}

}
