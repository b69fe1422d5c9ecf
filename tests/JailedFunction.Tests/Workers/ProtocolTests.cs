using System.Numerics;
using CsCheck;
using Jailed.Execution;
using Jailed.HostValues;
using Jailed.Tests.HostValues;
using Jailed.Workers;

namespace Jailed.Tests.Workers;

/// <summary>The host's side of the protocol, given what no sound worker sends.</summary>
public sealed class ProtocolTests
{
    private static readonly Gen<string> Text = Gen.String[Gen.Char['\0', '\uFFFF'], 0, 6];

    private static readonly Gen<object> Leaf = Gen.OneOf(
        Gen.Const((object)null), Gen.Bool.Select(v => (object)v), Gen.Double.Select(v => (object)v), Text.Select(v => (object)v), Gen.Byte.Array[0, 5].Select(v => (object)v),
        Gen.Long.Select(v => (object)BigInteger.Pow(v, 3)), Gen.Int.Select(v => (object)DateTimeOffset.FromUnixTimeSeconds(v)));

    private static readonly Gen<object> Tree = Gen.Recursive<object>((depth, child) => depth > 3 ? Leaf : Gen.OneOf(
        Leaf, child.List[0, 4].Select(v => (object)v), Gen.Select(Text, child).List[0, 4].Select(v => (object)v.DistinctBy(e => e.Item1).ToDictionary())));

    [Fact]
    public void A_tree_comes_through_unchanged()
    {
        var random = new PCG(1, 6);
        for (var i = 0; i < 500; i++)
        {
            var tree = Tree.Generate(random, null, out _);
            Assert.Equal(tree, Decode(Bytes(Encode(tree))));
        }
    }

    [Fact]
    public void A_damaged_message_is_read_or_refused_within_its_size()
    {
        var (trees, random, refused) = (new PCG(2, 6), new Random(6), 0);
        for (var i = 0; i < 3000; i++)
        {
            var bytes = Damaged(Bytes(Encode(Tree.Generate(trees, null, out _))), random, from: 0);
            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => Decode(bytes));
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
            Assert.True(error is null or InvalidDataException, error?.ToString());
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 300, 2700);
    }

    [Fact]
    public void Depth_and_size_are_checked()
    {
        object Nested(int depth) => depth == 0 ? null : new List<object> { Nested(depth - 1) };
        Assert.NotNull(Decode(Bytes(Encode(Nested(256)))));
        Assert.Throws<InvalidDataException>(() => Decode(Bytes(Encode(Nested(257)))));
        Assert.Throws<InvalidDataException>(() => Decode(Bytes(Encode(new string('x', 40_000)))));
        Assert.Throws<InvalidDataException>(() => Decode(Bytes(Encode(Enumerable.Repeat<object>(new List<object>(), 1000).ToList()))));
        Assert.Throws<InvalidDataException>(() => Decode(Bytes(new MessageWriter(MessageKind.Done).Tag(ValueTag.List).Int(int.MaxValue))));
        Assert.Throws<InvalidDataException>(() => Decode(Bytes(new MessageWriter(MessageKind.Done).Tag(ValueTag.Callback).Int(1))));
    }

    [Fact]
    public void A_log_cannot_pass_its_limit()
    {
        var logs = new LogReceiver(100);
        Assert.Throws<InvalidDataException>(() =>
        {
            for (var i = 0; i < 100; i++) logs.Add(Received(new Logged(new(JailLogLevel.Log, "")).Write()));
        });
    }

    [Fact]
    public void A_worker_reaches_only_what_the_script_may()
    {
        var order = new Order { Status = Status.Paid };
        var requests = RequestsFor(order, new JailExposure(order, nameof(Order.Id)));
        MessageWriter[] forbidden =
        [
            Use(1, ObjectUse.Call, "cancel"), Use(2, ObjectUse.Call, "cancel"), Use(1, ObjectUse.Call, ""), Use(1, ObjectUse.Call, "getType"),
            Use(99, ObjectUse.Read, "id"), Use(0, ObjectUse.Read, "id"), Use(1, ObjectUse.Read, 0), Use(1, (ObjectUse)99, "id"),
            new ConvertResult(0).Write().Tag(ValueTag.Null), new ConvertResult(1).Write().Tag(ValueTag.Null), new(MessageKind.StartCall),
        ];
        Assert.All(forbidden, request => Assert.Throws<InvalidDataException>(() => requests.Answer(Received(request))));
        Assert.Equal(Origin.Stored, Answer.Read(Received(requests.Answer(Received(Use(2, ObjectUse.Read, "id"))))).Origin);
        Assert.Equal(Origin.Missing, Answer.Read(Received(requests.Answer(Received(Use(2, ObjectUse.Read, "status"))))).Origin);
        Assert.Equal(Status.Paid, order.Status);
    }

    [Fact]
    public void A_worker_writes_only_what_was_passed_as_writable()
    {
        var (locked, open) = (new Order(), new Order());
        var call = CallFor();
        lock (call.Turn) new ParcelWriter(new(default), call).Value(locked, default).Value(open, new() { IsWritable = true }).Finish();
        var requests = new HostRequests(call);

        // Their addresses are 3 and 6, and their dictionaries 5 and 8.
        MessageWriter[] ChangesOf(int order, int address) =>
            [Use(order, ObjectUse.Write, "status", "Paid"), Use(address, ObjectUse.Write, "city", "Rome"), Use(address + 2, ObjectUse.Remove, "a")];
        Assert.All(ChangesOf(1, 3), change => Assert.Throws<InvalidDataException>(() => requests.Answer(Received(change))));
        foreach (var change in ChangesOf(2, 6)) requests.Answer(Received(change));
        Assert.Equivalent(new Order(), locked, strict: true);
        Assert.Equal((Status.Paid, "Rome", 0), (open.Status, open.Address.City, open.Counts.Count));
    }

    [Fact]
    public void A_damaged_request_is_answered_or_refused()
    {
        var (order, random, answered) = (new Order { Status = Status.Paid }, new Random(7), 0);
        var requests = RequestsFor(order, (int[] numbers, string text) => numbers.Length, new[] { 1, 2 }, order.Counts);
        MessageWriter[] sound =
        [
            Use(1, ObjectUse.Read, "address"), Use(2, ObjectUse.Call, "", new List<object> { 1.0 }, "a"),
            Use(3, ObjectUse.Read, 1), Use(3, ObjectUse.Count, 0), Use(4, ObjectUse.Has, "a"), Use(4, ObjectUse.Keys, 0),
        ];
        for (var i = 0; i < 3000; i++)
        {
            var bytes = Damaged(Bytes(sound[i % sound.Length]), random, from: sizeof(int) + Message.HeaderSize);
            var error = Record.Exception(() => Receive(bytes) is { } request ? requests.Answer(request) : null);
            Assert.True(error is null or InvalidDataException, error?.ToString());
            answered += error is null ? 1 : 0;
        }

        Assert.InRange(answered, 100, 2900);
        Assert.Equal(Status.Paid, order.Status);
    }

    /// <summary>The arguments get the numbers 1, 2 and so on.</summary>
    private static HostRequests RequestsFor(params object[] arguments)
    {
        var call = CallFor();
        using var turn = call.Turn.EnterScope();
        var parcel = new ParcelWriter(new(MessageKind.StartCall), call);
        foreach (var argument in arguments) parcel.Value(argument, default);
        return new(call);
    }

    private static ServedCall CallFor()
    {
        var function = new CompiledFunction(new("() => 1", [], new() { MemoryLimit = 1 << 20 }), HostServices.None);
        var (call, conversation) = (new ServedCall(new(function, [], default, null, false, default)), new Conversation(Stream.Null, _ => null));
        conversation.Close();
        call.Begin(conversation, default);
        return call;
    }

    private static MessageWriter Use(int handle, ObjectUse use, HostKey key, params object[] trees) =>
        trees.Aggregate(new UseObject(handle, use, key, trees.Length).Write(), (request, tree) => request.Append(Encode(tree)));

    private static byte[] Damaged(byte[] bytes, Random random, int from)
    {
        for (var changes = random.Next(1, 4); changes > 0; changes--) bytes[random.Next(from, bytes.Length)] = (byte)(random.Next(2) == 0 ? random.Next(256) : random.Next(20));
        return random.Next(10) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    }

    private static MessageWriter Encode(object tree)
    {
        var writer = new MessageWriter(MessageKind.Done);
        new TreeWriter(writer, node => Assert.Fail($"{node} is not data.")).Write(tree);
        return writer;
    }

    private static object Decode(byte[] bytes) => Receive(bytes) is { } message ? new TreeReader(message, 1 << 16, _ => "handle", isResult: true).Read() : null;

    private static Message Receive(byte[] bytes) => Message.Receive(new MemoryStream(bytes), () => 1 << 17);

    private static Message Received(MessageWriter writer) => Receive(Bytes(writer));

    private static byte[] Bytes(MessageWriter writer)
    {
        var stream = new MemoryStream();
        writer.SendTo(stream);
        return stream.ToArray();
    }
}
