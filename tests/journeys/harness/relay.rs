//! The network between a desk and its server, on loopback, with a plug to pull.

use std::{
    io,
    net::SocketAddr,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::SeqCst},
    },
};

use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{TcpListener, TcpStream},
    task::JoinHandle,
};

use super::{RUNTIME, block_on};

pub struct Relay {
    pub url: String,
    faults: Arc<Faults>,
    task: JoinHandle<()>,
}

#[derive(Default)]
struct Faults {
    unplugged: AtomicBool,
    loses_a_completion: AtomicBool,
}

impl Relay {
    pub fn to(server: SocketAddr) -> Self {
        let listener = block_on(TcpListener::bind("127.0.0.1:0")).unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let faults = Arc::<Faults>::default();
        let shared = faults.clone();
        let task = RUNTIME.spawn(async move {
            while let Ok((desk, _)) = listener.accept().await {
                tokio::spawn(carry(desk, server, shared.clone()));
            }
        });
        Self { url, faults, task }
    }

    pub fn set_unplugged(&self, unplugged: bool) {
        self.faults.unplugged.store(unplugged, SeqCst);
    }

    /// The next completion of a visit reaches the server, but its answer is lost.
    pub fn lose_the_next_completion(&self) {
        self.faults.loses_a_completion.store(true, SeqCst);
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        self.task.abort();
    }
}

async fn carry(mut desk: TcpStream, server: SocketAddr, faults: Arc<Faults>) -> io::Result<()> {
    let mut server = TcpStream::connect(server).await?;
    let (mut request, mut answer) = ([0; 8192], [0; 8192]);
    let mut loses_answer = false;
    loop {
        tokio::select! {
            length = desk.read(&mut request) => {
                let bytes = &request[..length?];
                if bytes.is_empty() || faults.unplugged.load(SeqCst) {
                    return Ok(());
                }
                let completes = String::from_utf8_lossy(bytes).contains("/complete HTTP");
                loses_answer |= completes && faults.loses_a_completion.swap(false, SeqCst);
                server.write_all(bytes).await?;
            }
            length = server.read(&mut answer) => {
                let bytes = &answer[..length?];
                if bytes.is_empty() || loses_answer {
                    return Ok(());
                }
                desk.write_all(bytes).await?;
            }
        }
    }
}
