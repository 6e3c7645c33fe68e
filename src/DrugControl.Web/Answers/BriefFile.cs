using System.IO.Compression;
using DrugControl.Modeling;
using DrugControl.Reports;
using DrugControl.Reports.Briefs;

namespace DrugControl.Web.Answers;

/// <summary>The brief that the command line would write from the scenario file, as one file to download.</summary>
internal static class BriefFile
{
    public static (NamedFile File, IReadOnlyList<string> Warnings) Write(Scenario scenario, PageRequest request, PageOptions options, Job job)
    {
        Failures.RefuseLarge(scenario, options);
        var asked = new BriefOptions
        {
            Formats = FormatNames.Parse(request.Format),
            Paper = request.IsLetter ? PaperSize.Letter : PaperSize.A4,
            Progress = job.Progress,
            IsFromCommandLine = true,
        };
        job.Progress("Comparing the options");
        DirectoryInfo folder = Directory.CreateTempSubdirectory("drugcontrol-");
        try
        {
            WrittenBrief brief = PolicyBrief.Write(scenario, folder.FullName, asked, job.Stop);

            // Markdown keeps its charts in files of their own.
            bool isOneFile = asked.Formats.Extensions().Count() == 1 && asked.Formats != BriefFormats.Markdown;
            string extension = isOneFile ? asked.Formats.Extensions().Single() : "zip";
            byte[] content = isOneFile ? File.ReadAllBytes(Path.Combine(folder.FullName, $"brief.{extension}")) : Zip(folder, brief.Files);
            return (new NamedFile($"{scenario.Name}-brief.{extension}", content), brief.Warnings);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static byte[] Zip(DirectoryInfo folder, IEnumerable<string> files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (string file in files)
                zip.CreateEntryFromFile(file, Path.GetRelativePath(folder.FullName, file).Replace('\\', '/'));
        }

        return bytes.ToArray();
    }
}
