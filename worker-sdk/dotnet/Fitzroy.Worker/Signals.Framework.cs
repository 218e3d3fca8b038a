namespace Fitzroy.Worker;

internal sealed class Signals : IDisposable
{
    private const string MonoPosix = "Mono.Posix, Version=4.0.0.0, Culture=neutral, PublicKeyToken=0738eb9f132ed756";

    private volatile bool disposed;

    public Signals(Action onInterrupt, Action onTerminate)
    {
        if (ProcessTree.OnWindows)
        {
            Console.CancelKeyPress += (_, press) =>
            {
                press.Cancel = true;
                onInterrupt();
            };
        }
        else
        {
            HandleOnMono("SIGINT", onInterrupt);
            HandleOnMono("SIGTERM", onTerminate);
        }
    }

    public void Dispose() => disposed = true;

    /// <summary>By reflection, as Mono.Posix is not there to build against.</summary>
    private void HandleOnMono(string name, Action action)
    {
        var signalType = Type.GetType($"Mono.Unix.UnixSignal, {MonoPosix}")
            ?? throw ExitException.BadInput("This Mono lacks Mono.Posix. Install all of Mono (Debian: apt-get install mono-complete).");
        var number = Enum.Parse(signalType.Assembly.GetType("Mono.Unix.Native.Signum"), name);
        var signal = (WaitHandle)Activator.CreateInstance(signalType, number);
        void Watch()
        {
            while (!disposed)
            {
                // Mono cannot exit while a thread is in this wait, hence the limit.
                if (signal.WaitOne(200, exitContext: false))
                {
                    signalType.GetMethod("Reset").Invoke(signal, null);
                    action();
                }
            }
        }
        new Thread(Watch) { Name = name, IsBackground = true }.Start();
    }
}
