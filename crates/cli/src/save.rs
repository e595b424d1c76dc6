//! Replaces a file whole, or not at all, and keeps its links, owner and mode.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use crate::input::failure;
use crate::output::Failure;

/// Where a path leads.
enum Destination {
    /// A file, which need not exist, and which is no symbolic link.
    File(PathBuf),
    /// A file that the caller opened for us, such as `/dev/stdout`, by its number.
    Descriptor(u32),
}

pub(crate) fn save(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    write(path, bytes).or_else(|cause| match cause.kind() {
        // As on standard output, a reader may stop early.
        io::ErrorKind::BrokenPipe => Ok(()),
        io::ErrorKind::NotFound => Err(failure(path, "its folder does not exist")),
        io::ErrorKind::Other => Err(failure(path, format!("the file cannot be written: {cause}"))),
        kind => Err(failure(path, format!("the file cannot be written: {kind}"))),
    })
}

fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let all_to = |stream: &mut dyn Write| stream.write_all(bytes).and_then(|()| stream.flush());
    match follow(path)? {
        Destination::Descriptor(1) => all_to(&mut io::stdout()),
        Destination::Descriptor(2) => all_to(&mut io::stderr()),
        Destination::Descriptor(_) => all_to(&mut OpenOptions::new().append(true).open(path)?),
        Destination::File(target) => match fs::metadata(&target) {
            Err(_) => swap(&target, None, bytes),
            // A device or a pipe must not be swapped for a file.
            Ok(old) if !old.is_file() => fs::write(target, bytes),
            Ok(old) if old.permissions().readonly() => Err(io::ErrorKind::PermissionDenied.into()),
            Ok(old) if has_other_names(&old) => overwrite(&target, bytes),
            Ok(old) => swap(&target, Some(&old), bytes).or_else(|cause| match cause.kind() {
                // The owner is not ours to give, the folder is closed, or the file is mounted.
                io::ErrorKind::PermissionDenied
                | io::ErrorKind::InvalidInput
                | io::ErrorKind::ReadOnlyFilesystem
                | io::ErrorKind::ResourceBusy => overwrite(&target, bytes),
                _ => Err(cause),
            }),
        },
    }
}

/// Follows links one by one, as the last may dangle, and one on the way may be a descriptor.
fn follow(path: &Path) -> io::Result<Destination> {
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        if let Some(number) = descriptor(&path) {
            return Ok(Destination::Descriptor(number));
        }
        match fs::read_link(&path) {
            Ok(next) => path = path.parent().unwrap_or(&path).join(next),
            Err(_) => return Ok(Destination::File(path)),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

fn descriptor(path: &Path) -> Option<u32> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let folder = fs::canonicalize(path.parent()?).ok()?;
    let is_folder = |other| fs::canonicalize(other).is_ok_and(|other| other == folder);
    ["/dev/fd", "/proc/self/fd"].into_iter().any(is_folder).then_some(number)
}

/// Writes a new file beside the target, and gives it the target's name.
fn swap(target: &Path, old: Option<&Metadata>, bytes: &[u8]) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.tempfile_in(target.parent().unwrap_or(target))?;
    if let Some(old) = old {
        #[cfg(unix)]
        keep_owner(file.as_file(), old)?;
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(target)?;
    Ok(())
}

/// Writes into the file itself, and puts the old contents back if that fails.
fn overwrite(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let (mut file, mut old) = (OpenOptions::new().read(true).write(true).open(target)?, Vec::new());
    file.read_to_end(&mut old)?;
    // Growing comes first, so that a full disk shows before any old byte is gone.
    let grown = file.write_all(bytes.get(old.len()..).unwrap_or_default());
    grown.and_then(|()| fill(&mut file, bytes)).inspect_err(|_| _ = fill(&mut file, &old))
}

fn fill(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

#[cfg(unix)]
fn keep_owner(file: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let new = file.metadata()?;
    match (new.uid(), new.gid()) == (old.uid(), old.gid()) {
        true => Ok(()),
        false => fchown(file, Some(old.uid()), Some(old.gid())),
    }
}

#[cfg(unix)]
fn has_other_names(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

/// The standard library cannot count links here, and only writing in place keeps them.
#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    true
}
