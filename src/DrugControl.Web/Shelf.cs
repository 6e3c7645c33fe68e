namespace DrugControl.Web;

/// <summary>Keeps things in memory under ids. Past its capacity, the one that was used longest ago goes. Safe from any thread.</summary>
internal sealed class Shelf<T>(int capacity)
    where T : class
{
    private readonly OrderedDictionary<string, T> items = [];

    public string Put(T item)
    {
        string id = Guid.NewGuid().ToString("N");
        lock (items)
        {
            items[id] = item;
            if (items.Count > capacity)
                items.RemoveAt(0);
        }

        return id;
    }

    public T? Find(string id)
    {
        lock (items)
            return items.Remove(id, out T? item) ? items[id] = item : null;
    }
}
