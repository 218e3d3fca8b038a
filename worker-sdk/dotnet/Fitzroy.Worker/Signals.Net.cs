using System.Runtime.InteropServices;

namespace Fitzroy.Worker;

internal sealed class Signals(Action onInterrupt, Action onTerminate) : IDisposable
{
    private readonly PosixSignalRegistration interrupt = Handle(PosixSignal.SIGINT, onInterrupt);
    private readonly PosixSignalRegistration terminate = Handle(PosixSignal.SIGTERM, onTerminate);

    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
    }

    private static PosixSignalRegistration Handle(PosixSignal signal, Action action) =>
        PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            action();
        });
}
