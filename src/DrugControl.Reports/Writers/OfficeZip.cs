using System.IO.Compression;
using System.Xml.Linq;

namespace DrugControl.Reports.Writers;

/// <summary>Repacks a Word or Excel file without the times and random names that would make each run's bytes differ.</summary>
internal static class OfficeZip
{
    private const string Properties = "docProps/core.xml";

    private static readonly XNamespace Core = "http://schemas.openxmlformats.org/package/2006/metadata/core-properties";
    private static readonly XNamespace Dublin = "http://purl.org/dc/elements/1.1/";

    public static byte[] Repeatable(MemoryStream package, string title, string author)
    {
        using var result = new MemoryStream();
        using (var source = new ZipArchive(package, ZipArchiveMode.Read, leaveOpen: true))
        using (var target = new ZipArchive(result, ZipArchiveMode.Create))
        {
            IEnumerable<ZipArchiveEntry> entries = source.Entries.OrderBy(entry => entry.FullName, StringComparer.Ordinal);
            foreach (ZipArchiveEntry entry in entries.Where(entry => !IsProperties(entry.FullName)))
            {
                using Stream from = entry.Open(), to = Create(target, entry.FullName);
                if (entry.FullName == "_rels/.rels")
                    Relationships(XElement.Load(from)).Save(to);
                else if (entry.FullName == "[Content_Types].xml")
                    ContentTypes(XElement.Load(from)).Save(to);
                else
                    from.CopyTo(to);
            }

            using Stream properties = Create(target, Properties);
            new XElement(
                Core + "coreProperties", new XAttribute(XNamespace.Xmlns + "cp", Core), new XAttribute(XNamespace.Xmlns + "dc", Dublin),
                new XElement(Dublin + "title", PageStyle.Printable(title)),
                new XElement(Dublin + "creator", PageStyle.Printable(author))).Save(properties);
        }

        return result.ToArray();
    }

    private static bool IsProperties(string name) => name.EndsWith("psmdcp", StringComparison.Ordinal);

    private static Stream Create(ZipArchive archive, string name)
    {
        ZipArchiveEntry entry = archive.CreateEntry(name);
        entry.LastWriteTime = new DateTimeOffset(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);
        return entry.Open();
    }

    private static XElement Relationships(XElement root)
    {
        root.Elements().Where(link => IsProperties(link.Attribute("Target")!.Value)).Remove();
        root.Add(new XElement(
            root.Name.Namespace + "Relationship",
            new XAttribute("Type", "http://schemas.openxmlformats.org/package/2006/relationships/metadata/core-properties"),
            new XAttribute("Target", "/" + Properties)));
        foreach ((int i, XElement link) in root.Elements().Index())
            link.SetAttributeValue("Id", FormattableString.Invariant($"rId{i + 1}"));
        return root;
    }

    private static XElement ContentTypes(XElement root)
    {
        root.Add(new XElement(
            root.Name.Namespace + "Override",
            new XAttribute("PartName", "/" + Properties),
            new XAttribute("ContentType", "application/vnd.openxmlformats-package.core-properties+xml")));
        return root;
    }
}
