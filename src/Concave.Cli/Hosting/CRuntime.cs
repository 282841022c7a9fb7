using System.Runtime.InteropServices;

namespace Concave.Cli.Hosting;

/// <summary>Calls into the C runtime, which this process shares with the native solvers.</summary>
internal static partial class CRuntime
{
    public const int StandardOutput = 1;
    public const int StandardError = 2;

    public static partial class Unix
    {
        private const string Library = "libc";

        [LibraryImport(Library, EntryPoint = "dup2")]
        public static partial int Redirect(int target, int descriptor);

        [LibraryImport(Library, EntryPoint = "write")]
        public static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nint count);

        [LibraryImport(Library, EntryPoint = "_exit")]
        public static partial void ExitAtOnce(int code);
    }

    public static partial class Windows
    {
        public const int WriteOnly = 1;
        public const int StandardOutputHandle = -11;

        private const string Library = "ucrtbase";

        [LibraryImport(Library, EntryPoint = "_open", StringMarshalling = StringMarshalling.Utf8)]
        public static partial int Open(string path, int flags);

        [LibraryImport(Library, EntryPoint = "_dup")]
        public static partial int Duplicate(int descriptor);

        [LibraryImport(Library, EntryPoint = "_dup2")]
        public static partial int Redirect(int target, int descriptor);

        [LibraryImport(Library, EntryPoint = "_get_osfhandle")]
        public static partial nint HandleOf(int descriptor);

        [LibraryImport(Library, EntryPoint = "_write")]
        public static partial int Write(int descriptor, ReadOnlySpan<byte> bytes, int count);

        [LibraryImport(Library, EntryPoint = "_exit")]
        public static partial void ExitAtOnce(int code);

        [LibraryImport("kernel32", EntryPoint = "SetStdHandle")]
        public static partial int SetStandardHandle(int which, nint handle);
    }
}
